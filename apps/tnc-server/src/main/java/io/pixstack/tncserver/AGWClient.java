package io.pixstack.tncserver;

import static io.pixstack.tncserver.Refusal.Reason.LINK_EXISTS;
import static io.pixstack.tncserver.Refusal.Reason.UNKNOWN_KIND;
import static java.util.stream.Collectors.joining;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.ax25.Callsign;
import io.pixstack.tncserver.ClientSocket.Fault;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One program on the AGW server. It hands out the program's requests, and chooses what the program is sent next. */
final class AGWClient implements Client {
    static final int MOST_BACKLOG = 256 * 1024;
    static final int MOST_ANSWERS = 64;
    static final Duration BETWEEN_PROBES = Duration.ofSeconds(10);

    /** What a server's clients have in common. */
    record Shared(
            Context context,
            List<RadioPort> ports,
            Registrations registrations,
            AbandonedLinks abandoned,
            Refusals refusals) {}

    /** They take turns, so that none waits behind another's backlog. */
    private enum Source {
        ANSWERS,
        LINKS,
        MONITOR
    }

    private static final List<Source> SOURCES = List.of(Source.values());

    private final Shared shared;
    private final ClientSocket socket;
    private final AGWDeframer deframer;
    private final PortView view;
    private final AGWLinks links;
    private final AGWChannels channels;
    private final Queue<AGWFrame> answers = new ArrayDeque<>();
    private final Timer probe;
    private boolean vanished;
    private int turn;
    private long framesFrom;
    private long framesTo;

    AGWClient(Shared shared, ClientSocket socket) {
        this.shared = shared;
        this.socket = socket;
        deframer = new AGWDeframer(this::handle, why -> socket.drop(Fault.JUNK, why));
        view = new PortView(shared.ports().size());
        links = new AGWLinks(shared, view, socket::wake);
        channels = new AGWChannels(shared, links, socket::wake);
        probe = shared.context().timer(this::probe);
    }

    @Override
    public boolean hasRoom() {
        return channels.hasRoom() && !isHeldUp();
    }

    @Override
    public void take(ByteBuffer input) {
        deframer.take(input);
    }

    @Override
    public boolean isInsideFrame() {
        return deframer.isInsideFrame();
    }

    @Override
    public @Nullable ByteBuffer nextOutput() {
        for (int tried = 0; tried < SOURCES.size(); tried++) {
            Source source = SOURCES.get(turn);
            turn = (turn + 1) % SOURCES.size();
            ByteBuffer frame =
                    switch (source) {
                        case ANSWERS -> encode(answers.poll());
                        case LINKS -> encode(links.next());
                        case MONITOR -> channels.nextMonitored();
                    };
            if (frame != null) {
                framesTo++;
                return frame;
            }
        }
        return null;
    }

    @Override
    public boolean isHeldUp() {
        return answers.size() >= MOST_ANSWERS || isBacklogFull();
    }

    @Override
    public void vanished() {
        vanished = true;
        links.abandon();
    }

    @Override
    public void end() {
        probe.cancel();
        links.abandon();
        channels.close();
    }

    @Override
    public boolean hasFramesWaiting() {
        return channels.hasFramesWaiting();
    }

    @Override
    public List<Object> row() {
        String callsigns = shared.registrations().of(links).stream()
                .map(Callsign::toString)
                .collect(joining(" "));
        return List.of(
                socket.name(),
                callsigns,
                links.size(),
                channels.monitoring(),
                framesFrom,
                framesTo,
                links.backlogBytes());
    }

    private void handle(AGWFrame request) {
        framesFrom++;
        if (vanished && "MVK".indexOf(request.kind()) < 0) {
            return;
        }
        view.observe(request);
        try {
            carryOut(request);
        } catch (Refusal refusal) {
            shared.refusals().report(socket.name(), request.kind(), refusal);
            answerRefused(request, refusal);
        }
        if (hidesItsEnd() && !probe.isRunning()) {
            probe.start(BETWEEN_PROBES);
        }
    }

    private void carryOut(AGWFrame request) throws Refusal {
        switch (request.kind()) {
            case 'R' -> answers.add(PortReports.version());
            case 'G' -> answers.add(PortReports.list(shared.ports()));
            case 'g' -> answers.add(request.answer(PortReports.capabilities(port(request))));
            case 'H' ->
                answers.addAll(PortReports.heard(
                        request.port(), port(request), shared.context().wallClock()));
            case 'X' -> {
                view.require(request.port());
                shared.registrations().register(links, request.from());
                answers.add(request.answer(AGWFrame.allocate(1).put(0, (byte) 1)));
            }
            case 'x' -> shared.registrations().unregister(links, AGWCalls.parse(request.from()));
            case 'C', 'v', 'c' -> links.connect(request);
            case 'D' -> links.write(request);
            case 'd' -> {
                if (!links.disconnect(request)) {
                    answers.add(links.name(request).disconnected(false));
                }
            }
            case 'Y' -> answers.add(request.answer(AGWFrame.number(links.outstanding(request))));
            case 'y' -> answers.add(request.answer(AGWFrame.number(channels.waiting(view.require(request.port())))));
            case 'M', 'V' -> channels.sendUI(view.require(request.port()), request);
            case 'K' -> channels.sendRaw(view.require(request.port()), request);
            case 'm' -> channels.toggleText(request);
            case 'k' -> channels.toggleRaw();
            // There are no accounts: the listening address decides who may come in.
            case 'P' -> {}
            default -> throw new Refusal(UNKNOWN_KIND, "this server has no such request");
        }
    }

    /** A client waits for these answers, some for ever. */
    private void answerRefused(AGWFrame request, Refusal refusal) {
        switch (request.kind()) {
            case 'g' -> answers.add(request.answer(PortReports.noCapabilities()));
            case 'X' -> answers.add(request.answer(AGWFrame.allocate(1)));
            case 'Y', 'y' -> answers.add(request.answer(AGWFrame.number(0)));
            case 'C', 'v', 'c', 'd' -> {
                // The client would take this answer for the end of the link that it has.
                if (refusal.reason() != LINK_EXISTS) {
                    answers.add(links.name(request).disconnected(false));
                }
            }
            default -> {}
        }
    }

    /**
     * A program's end is hidden behind its unread data, but its system resets the socket at any byte that comes for it.
     * The version never changes, so a client that takes this for the answer to a later request loses nothing.
     */
    private void probe() {
        if (answers.isEmpty()) {
            answers.add(PortReports.version());
            socket.wake();
        }
        if (hidesItsEnd()) {
            probe.start(BETWEEN_PROBES);
        }
    }

    /** Returns whether its socket is not being read, while it has something that must be freed if it goes. */
    private boolean hidesItsEnd() {
        return isBacklogFull()
                || (!channels.hasRoom()
                        && (links.size() > 0
                                || !shared.registrations().of(links).isEmpty()));
    }

    private boolean isBacklogFull() {
        return links.backlogCost() >= MOST_BACKLOG;
    }

    private RadioPort port(AGWFrame request) throws Refusal {
        return shared.ports().get(view.require(request.port()));
    }

    private static @Nullable ByteBuffer encode(@Nullable AGWFrame frame) {
        return frame == null ? null : frame.encode();
    }
}
