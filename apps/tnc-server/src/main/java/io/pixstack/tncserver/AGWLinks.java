package io.pixstack.tncserver;

import static io.pixstack.tncserver.Refusal.Reason.LINK_EXISTS;
import static io.pixstack.tncserver.Refusal.Reason.MALFORMED;
import static io.pixstack.tncserver.Refusal.Reason.NOT_CONNECTED_MODE;
import static io.pixstack.tncserver.Refusal.Reason.NO_LINK;
import static io.pixstack.tncserver.Refusal.Reason.TOO_MANY;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.AX25Link;
import io.pixstack.ax25.connected.ConnectedMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One AGW client's links, and its requests about them. No other client's link can be found here. */
final class AGWLinks implements Registrations.Owner {
    /** Half of an interface's links, by default, so that one client cannot keep the others out. */
    static final int MOST = 32;

    private final AGWClient.Shared shared;
    private final PortView view;
    private final Runnable onChange;

    /** The oldest first. A link stays until the client has been told of its end, so two can have one key. */
    private final List<AGWLink> links = new ArrayList<>();

    private int turn;

    AGWLinks(AGWClient.Shared shared, PortView view, Runnable onChange) {
        this.shared = shared;
        this.view = view;
        this.onChange = onChange;
    }

    LinkName name(AGWFrame request) {
        return new LinkName(view.meant(request.port()), request.from(), request.to());
    }

    void connect(AGWFrame request) throws Refusal {
        RadioPort port = shared.ports().get(view.require(request.port()));
        LinkName name = name(request);
        LinkName.Key key = name.key();
        requireRoomFor(key);
        shared.registrations().requireNotAnothers(this, key.local());
        List<Callsign> via = request.kind() == 'v' ? AGWCalls.takePath(request.data()) : List.of();
        ConnectedMode mode = port.connectedMode()
                .orElseThrow(() -> new Refusal(NOT_CONNECTED_MODE, port.name() + " has 'connected: false'"));
        int pid = request.kind() == 'c' && request.pid() != 0 ? request.pid() : AX25Link.TEXT;
        try {
            links.add(newLink(
                    new AGWLink.Call(name, key, false, pid),
                    port,
                    handler -> mode.connect(key.local(), key.remote(), via, handler)));
        } catch (BadInputException e) {
            throw new Refusal(MALFORMED, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public StreamHandler accept(int port, String spelling, AX25Link link) {
        int shown = view.shown(port);
        LinkName name = new LinkName(shown, spelling, link.remote().toString());
        LinkName.Key key = new LinkName.Key(shown, link.local(), link.remote());
        AGWLink taken = newLink(
                new AGWLink.Call(name, key, true, AX25Link.TEXT), shared.ports().get(port), handler -> link);
        try {
            // On one port an older link has ended, even if its data is still unread. Two ports can share a number.
            if (shown != port || links.size() == MOST) {
                requireRoomFor(key);
            }
            links.add(taken);
        } catch (Refusal refusal) {
            shared.refusals().count(refusal.reason());
            taken.reset();
        }
        return taken;
    }

    void write(AGWFrame request) throws Refusal {
        LinkName.Key key = name(request).key();
        Optional<AGWLink> link = find(key);
        if (link.isEmpty()) {
            shared.registrations().requireNotAnothers(this, key.local());
            throw new Refusal(NO_LINK, "it has no link from " + key.local() + " to " + key.remote());
        }
        link.get().write(request.pid(), request.data());
    }

    /** Returns whether there is such a link, which will then yield the answer. */
    boolean disconnect(AGWFrame request) throws Refusal {
        Optional<AGWLink> link = findEitherWay(request);
        link.ifPresent(AGWLink::disconnect);
        return link.isPresent();
    }

    int outstanding(AGWFrame request) throws Refusal {
        return findEitherWay(request)
                .map(link ->
                        link.outstanding(view.isConfined(), shared.context().nanoTime()))
                .orElse(0);
    }

    /** Returns the next frame of any link. They take turns. */
    @Nullable
    AGWFrame next() {
        for (int tried = 0; tried < links.size(); tried++) {
            turn = (turn + 1) % links.size();
            AGWLink link = links.get(turn);
            boolean waitsForOlder = links.subList(0, turn).stream()
                    .anyMatch(older -> older.key().equals(link.key()));
            AGWFrame frame = waitsForOlder ? null : link.next();
            if (frame != null) {
                if (link.isFinished()) {
                    links.remove(turn--);
                }
                return frame;
            }
        }
        return null;
    }

    int size() {
        return links.size();
    }

    int backlogBytes() {
        return links.stream().mapToInt(link -> link.backlog().bytes()).sum();
    }

    int backlogCost() {
        return links.stream().mapToInt(link -> link.backlog().cost()).sum();
    }

    void abandon() {
        shared.registrations().unregisterAll(this);
        links.forEach(shared.abandoned()::adopt);
        links.clear();
    }

    private AGWLink newLink(AGWLink.Call call, RadioPort port, Function<AGWLink, AX25Link> open) {
        return new AGWLink(call, new FlushBudget(LinkTiming.of(port.link())), shared.refusals(), onChange, open);
    }

    private void requireRoomFor(LinkName.Key key) throws Refusal {
        if (links.stream().anyMatch(link -> link.key().equals(key) && link.isWritable())) {
            throw new Refusal(LINK_EXISTS, "it has a link from " + key.local() + " to " + key.remote() + " already");
        }
        if (links.size() == MOST) {
            throw new Refusal(TOO_MANY, "it has " + MOST + " links already");
        }
    }

    /** The protocol's text puts the caller first, and real clients put themselves first. */
    private Optional<AGWLink> findEitherWay(AGWFrame request) throws Refusal {
        LinkName.Key key = name(request).key();
        Optional<AGWLink> link = find(key).or(() -> find(key.reversed()));
        if (link.isEmpty()) {
            shared.registrations().requireNotAnothers(this, key.local());
        }
        return link;
    }

    /** The client means the oldest, unless it has disconnected that and called again. */
    private Optional<AGWLink> find(LinkName.Key key) {
        List<AGWLink> found =
                links.stream().filter(link -> link.key().equals(key)).toList();
        return found.stream()
                .filter(link -> !link.wasAskedToDisconnect())
                .findFirst()
                .or(() -> found.stream().findFirst());
    }
}
