package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.Addresses;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes plain frames to their links, accepts calls, and answers for the links that do not exist (section 6.3.5). */
final class PlainInput {
    /** How long a program that shares the channel has to answer a frame before the node does. */
    private static final Duration PROGRAMS_FIRST = Duration.ofSeconds(1);

    private static final int MOST_REMEMBERED = 256;
    private static final int ANSWERS_AT_ONCE = 16;

    /** The handler of a link that was accepted only for the IP that it may carry. */
    private static final StreamHandler IP_ONLY = new StreamHandler() {
        @Override
        public void readable(ByteStream stream) {
            stream.close();
        }

        @Override
        public void failed(ByteStream stream, StreamException failure) {}
    };

    private record Response(Timer timer, boolean isFinal, long heardAt) {}

    private final LinkSettings settings;
    private final Context context;
    private final Station station;
    private final PlainChannel channel;
    private final ChannelUsers users;
    private final LinkTable links;
    private final Optional<Boolean> acceptsIP;
    private final Set<Callsign> ipNeighbors = Collections.newSetFromMap(new RecentMap<>(() -> MOST_REMEMBERED));
    private final Map<LinkKey, Xid> offers = new RecentMap<>(() -> MOST_REMEMBERED);
    private final Map<LinkKey, Response> responses = new HashMap<>();

    /** Frames without a link can take only so much of the transmitter's time. */
    private final RateLimit answers;

    private @Nullable MeshLinks mesh;

    PlainInput(
            LinkSettings settings,
            PlainChannel channel,
            ChannelUsers users,
            LinkTable links,
            Optional<Boolean> acceptsIP) {
        this.settings = settings;
        this.context = settings.context;
        this.station = settings.station;
        this.channel = channel;
        this.users = users;
        this.links = links;
        this.acceptsIP = acceptsIP;
        answers = new RateLimit(context, channel.timing.transit(0).multipliedBy(2), ANSWERS_AT_ONCE);
    }

    boolean isForUs(AX25Header header) {
        LinkKey key = keyOf(header);
        return links.isServed(key.local()) || links.find(key) != null || links.hasJustEnded(key);
    }

    void setMesh(MeshLinks across) {
        mesh = across;
    }

    void heardIP(Callsign source) {
        ipNeighbors.add(station.normalize(source));
    }

    LocalPath localPath(LinkKey key) {
        return new LocalPath(context, key, frame -> receive(AX25Header.read(frame), frame, true));
    }

    void receive(AX25Header header, Message bytes, boolean local) {
        LinkKey key = keyOf(header);
        LinkTable.Link link = links.find(key);
        Connection connection = link == null ? null : link.connection();
        LinkFrame frame =
                LinkFrame.read(header, bytes, connection instanceof DataLink open ? open.modulus() : LinkFrame.BASIC);
        if (frame == null) {
            settings.truncated.drop(bytes);
            return;
        }
        boolean isCall = frame.kind().isCall();
        if (key.local().equals(key.remote())) {
            // Through a digipeater, the station would take its own frames for the peer's.
            settings.unexpected.count();
        } else if (frame.kind() == FrameKind.TEST && frame.command()) {
            Message echo = frame.info().length() <= station.mtu() ? frame.info() : Message.allocate(0);
            answer(
                    pathBack(header, local),
                    LinkFrame.response(FrameKind.TEST, frame.pollFinal()).withInfo(echo));
        } else if (frame.kind() == FrameKind.TEST || (isCall && !frame.command())) {
            settings.unexpected.count();
        } else if (connection instanceof Call call) {
            call.receive(frame);
        } else if (connection == null && isCall && !local && header.isDirect() && isBetterAcrossMesh(key)) {
            settings.unexpected.count();
        } else if (!(connection instanceof DataLink open)) {
            disconnected(key, frame, pathBack(header, local));
        } else if (open.path().crossesMesh() || local != (open.path() instanceof LocalPath)) {
            // A caller on the mesh calls both ways. If the link was in use, though, the caller may have restarted.
            settings.unexpected.count();
            if (isCall && open.isConfirmed()) {
                open.checkPeer();
            }
        } else if (!isCall) {
            open.receive(frame);
        } else {
            LinkPath back = pathBack(header, local);
            if (!open.calledAgain(frame, back.describe().equals(open.path().describe()))) {
                disconnected(key, frame, back);
            }
        }
    }

    void close() {
        responses.values().forEach(response -> response.timer().cancel());
        responses.clear();
    }

    private void disconnected(LinkKey key, LinkFrame frame, LinkPath back) {
        if (frame.kind().isCall()) {
            called(key, frame, back);
        } else if (frame.kind() == FrameKind.XID && frame.command() && links.acceptorOf(key.local()) != null) {
            Xid.read(frame.info())
                    .ifPresentOrElse(offer -> negotiate(key, frame, offer, back), settings.malformed::count);
        } else {
            if (frame.kind() != FrameKind.UI) {
                settings.noLink.drop(frame.info());
            }
            if (frame.command()) {
                unlessAnswered(key, frame, back, isFinal -> answer(back, LinkFrame.response(FrameKind.DM, isFinal)));
            }
        }
    }

    private void called(LinkKey key, LinkFrame call, LinkPath back) {
        Response pending = responses.remove(key);
        if (pending != null) {
            pending.timer().cancel();
        }
        LinkParameters parameters = LinkParameters.askedBy(call);
        Xid offer = offers.remove(key);
        LinkParameters agreed = offer == null ? parameters : parameters.with(offer);
        if (!links.accept(key, call, back, agreed, links.acceptorOf(key.local()))) {
            boolean forIP = links.acceptorOf(key.local()) == null && mayCarryIP(key);
            unlessAnswered(key, call, back, isFinal -> {
                if (!forIP || !links.accept(key, call, back, agreed, link -> IP_ONLY)) {
                    settings.refused.count();
                    answer(back, LinkFrame.response(FrameKind.DM, isFinal));
                }
            });
        }
    }

    private boolean isBetterAcrossMesh(LinkKey key) {
        return mesh != null && links.acceptorOf(key.local()) != null && mesh.prefersMeshFor(key);
    }

    private boolean mayCarryIP(LinkKey key) {
        return key.local().equals(station.callsign())
                && station.hasReceiver(AX25Header.PID_IP)
                && acceptsIP.orElse(ipNeighbors.contains(key.remote()));
    }

    /** The specification negotiates before the call, and real stations after it. Both are served. */
    private void negotiate(LinkKey key, LinkFrame command, Xid offer, LinkPath back) {
        LinkParameters basis = offer.modulus() == LinkFrame.EXTENDED ? LinkParameters.EXTENDED : LinkParameters.BASIC;
        offers.put(key, offer);
        answer(back, Negotiation.response(settings, basis.with(offer), offer, command.pollFinal()));
    }

    /**
     * Responds once to a whole burst. A program on the channel may have the link, so it gets time to answer first.
     *
     * @param respond takes whether any of the commands polled
     */
    private void unlessAnswered(LinkKey key, LinkFrame command, LinkPath back, Consumer<Boolean> respond) {
        Response earlier = responses.remove(key);
        if (earlier != null) {
            earlier.timer().cancel();
        } else if (responses.size() >= MOST_REMEMBERED) {
            return;
        }
        long heardAt = earlier == null ? context.nanoTime() : earlier.heardAt();
        boolean isFinal = command.pollFinal() || (earlier != null && earlier.isFinal());
        Duration burst = command.pollFinal()
                ? Duration.ZERO
                : back.quietTime(command.info().length());
        Duration wait = users.isEmpty() || back instanceof LocalPath ? burst : burst.plus(PROGRAMS_FIRST);
        Timer timer = context.schedule(wait, () -> {
            responses.remove(key);
            if (links.find(key) == null && !users.hasAnswered(key, heardAt)) {
                respond.accept(isFinal);
            }
        });
        responses.put(key, new Response(timer, isFinal, heardAt));
    }

    private void answer(LinkPath back, LinkFrame response) {
        if (back instanceof LocalPath || answers.tryAcquire()) {
            back.send(response, LinkFrame.BASIC);
        }
    }

    private LinkPath pathBack(AX25Header header, boolean local) {
        return local ? localPath(keyOf(header)) : new PlainPath(channel, Addresses.answering(header));
    }

    private LinkKey keyOf(AX25Header heard) {
        return new LinkKey(station.normalize(heard.destination()), station.normalize(heard.source()));
    }
}
