package io.pixstack.ax25.internal.connected;

import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.AX25Link;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The links of one interface, and the callsigns for which it takes calls. */
final class LinkTable implements LinkStream.Owner {
    private static final int MOST_CALLSIGNS = 256;
    private static final int MOST_REMEMBERED = 256;

    /** For this long after a link has ended, its peer is still told so, even if its callsign is no longer served. */
    private static final long AFTERLIFE = Duration.ofMinutes(15).toNanos();

    private static final long LATEST_ANSWER = Duration.ofMinutes(1).toNanos();

    /** A stream, and what takes its frames. */
    record Link(LinkStream stream, Connection connection) {}

    private record Ending(long at, boolean mayDrawLateAnswer) {}

    private final LinkSettings settings;
    private final int mostLinks;
    private final Map<LinkKey, Link> links = new HashMap<>();
    private final Set<LinkStream> streams = new LinkedHashSet<>();
    private final Map<Callsign, Listener> listeners = new HashMap<>();
    private final Map<LinkKey, Ending> endings = new RecentMap<>(() -> MOST_REMEMBERED);
    private boolean closed;

    LinkTable(LinkSettings settings, int mostLinks) {
        this.settings = settings;
        this.mostLinks = mostLinks;
    }

    @Nullable
    Link find(LinkKey key) {
        return links.get(key);
    }

    /** Streams that have ended cleanly count until their program has read them out. */
    boolean isFull() {
        return streams.size() >= mostLinks
                && streams.stream().filter(stream -> !stream.hasFailed()).count() >= mostLinks;
    }

    boolean isServed(Callsign callsign) {
        return listeners.containsKey(callsign) || callsign.equals(settings.station.callsign());
    }

    boolean hasJustEnded(LinkKey key) {
        Ending ending = endings.get(key);
        return ending != null && settings.context.nanoTime() - ending.at() < AFTERLIFE;
    }

    /** Returns whether a UA or a DM may still come that belongs to the last link between two callsigns. */
    boolean mayGetLateAnswer(LinkKey key) {
        Ending ending = endings.get(key);
        return ending != null
                && ending.mayDrawLateAnswer()
                && settings.context.nanoTime() - ending.at() < LATEST_ANSWER;
    }

    @Nullable
    Function<AX25Link, StreamHandler> acceptorOf(Callsign callsign) {
        Listener listener = listeners.get(callsign);
        return listener == null ? null : listener.acceptor;
    }

    LinkStream newStream(LinkKey key) {
        requireOpen();
        LinkStream stream = new LinkStream(settings, key, this);
        streams.add(stream);
        return stream;
    }

    /** Offers a call to a program, and opens the link if it is taken. Returns whether it was. */
    boolean accept(
            LinkKey key,
            LinkFrame call,
            LinkPath path,
            LinkParameters parameters,
            @Nullable Function<AX25Link, StreamHandler> acceptor) {
        if (acceptor == null || isFull() || closed) {
            return false;
        }
        LinkStream stream = newStream(key);
        DataLink link = new DataLink(settings, path, parameters, stream);
        stream.attach(link);
        link.offer(call.pollFinal(), () -> stream.setHandler(acceptor.apply(stream)));
        return true;
    }

    StreamListener serve(Callsign callsign, Function<AX25Link, StreamHandler> acceptor) {
        requireOpen();
        if (listeners.containsKey(callsign)) {
            throw new BadInputException("another program takes the calls for " + callsign + "; choose another SSID");
        }
        if (listeners.size() >= MOST_CALLSIGNS) {
            throw new BadInputException("this interface serves " + MOST_CALLSIGNS + " callsigns already; free one");
        }
        Listener listener = new Listener(callsign, acceptor);
        listeners.put(callsign, listener);
        return listener;
    }

    List<List<Object>> rows() {
        return streams.stream().flatMap(stream -> stream.row().stream()).toList();
    }

    void endAll() {
        List.copyOf(streams).forEach(LinkStream::interrupt);
    }

    void close() {
        closed = true;
        listeners.clear();
        List.copyOf(streams).forEach(LinkStream::stop);
    }

    @Override
    public void connectionChanged(LinkStream stream, @Nullable Connection connection) {
        if (connection == null) {
            Link ended = links.remove(stream.key);
            endings.put(
                    stream.key,
                    new Ending(
                            settings.context.nanoTime(),
                            ended != null && ended.connection().mayDrawLateAnswer()));
        } else {
            links.put(stream.key, new Link(stream, connection));
        }
    }

    @Override
    public void finished(LinkStream stream) {
        streams.remove(stream);
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the interface of " + settings.station.callsign() + " is closed");
        }
    }

    private final class Listener implements StreamListener {
        final Callsign callsign;
        final Function<AX25Link, StreamHandler> acceptor;

        Listener(Callsign callsign, Function<AX25Link, StreamHandler> acceptor) {
            this.callsign = callsign;
            this.acceptor = acceptor;
        }

        @Override
        public Address local() {
            return callsign;
        }

        @Override
        public void close() {
            listeners.remove(callsign, this);
        }
    }
}
