package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.SharedChannel;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.Addresses;
import io.pixstack.ax25.internal.LinkFrame;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The programs that make their own frames, and the links that they hold. */
public final class ChannelUsers implements SharedChannel {
    private static final int QUEUE = 64;

    /** How many programs that have left may still have frames waiting. */
    private static final int MOST_DEPARTING = 64;

    /** No answer clocks UI frames, so a turn takes only this many bytes of them. */
    private static final int UI_BYTES_IN_TURN = 512;

    private final Context context;
    private final PlainChannel channel;
    private final DropReason malformed;
    private final DropReason tooLong;
    private final DropReason queueFull;
    private final DropReason linkHeld;
    private List<Program> programs = List.of();
    private Predicate<LinkKey> nodeHasLink = key -> false;
    private Predicate<Callsign> isServed = callsign -> false;

    public ChannelUsers(PlainChannel channel) {
        this.context = channel.context;
        this.channel = channel;
        malformed = context.dropReason("malformed");
        tooLong = context.dropReason("too-long");
        queueFull = context.dropReason("queue-full");
        linkHeld = context.dropReason("link-held");
    }

    @Override
    public User join(Monitor monitor) {
        Program program = new Program(monitor);
        List<Program> more = new ArrayList<>(programs);
        more.add(program);
        programs = more;
        return program;
    }

    /** Shows the monitors a well-formed frame. */
    public void show(Message frame, boolean sent) {
        for (int i = 0; i < programs.size(); i++) {
            Program program = programs.get(i);
            if (!program.closed) {
                program.monitor.frame(frame.view(), sent);
            }
        }
    }

    /** Takes a connected-mode frame that was heard, and returns whether a program answers for it. */
    public boolean answersFor(AX25Header header) {
        if (programs.isEmpty()) {
            return false;
        }
        LinkKey key = keyOf(header).reversed();
        FrameKind kind = LinkFrame.kindOf(header.control());
        boolean isCall = kind.isCall();
        if (nodeHasLink.test(key) || (isCall && isServed.test(key.local()))) {
            programs.forEach(program -> program.holds.forget(key));
        }
        boolean held = false;
        for (Program program : programs) {
            held |= program.holds.heard(key, kind);
        }
        return held;
    }

    /** Ends at once the links of the programs that have left, since their turn will not come. */
    public void endDepartedLinks() {
        programs.stream().filter(program -> program.closed).forEach(program -> program.farewells()
                .forEach(channel::send));
    }

    void setNodeLinks(Predicate<LinkKey> hasLink, Predicate<Callsign> hasListener) {
        isServed = hasListener;
        nodeHasLink = hasLink;
    }

    boolean isEmpty() {
        return programs.isEmpty();
    }

    boolean isHeld(LinkKey key) {
        return programs.stream().anyMatch(program -> program.holds.isInUse(key));
    }

    /** Returns whether a program has sent a frame of a link since a time. */
    boolean hasAnswered(LinkKey key, long since) {
        return programs.stream().anyMatch(program -> program.holds.wasUsedSince(key, since));
    }

    private LinkKey keyOf(AX25Header sent) {
        return new LinkKey(channel.station.normalize(sent.source()), channel.station.normalize(sent.destination()));
    }

    private final class Program implements User {
        final Monitor monitor;
        final HeldLinks holds = new HeldLinks(context);
        boolean closed;
        private final Deque<Message> queue = new ArrayDeque<>();
        private @Nullable Runnable whenRoom;
        private int inTNC;

        Program(Monitor monitor) {
            this.monitor = monitor;
        }

        @Override
        public void send(Message frame) {
            if (AX25Header.check(frame) != AX25Header.Form.GOOD) {
                malformed.drop(frame);
                return;
            }
            AX25Header header = AX25Header.read(frame);
            if (frame.length() > channel.longestFrame()) {
                tooLong.drop(frame);
            } else if (closed || queue.size() >= QUEUE) {
                queueFull.drop(frame);
            } else if (!header.isUI() && !hold(header)) {
                linkHeld.drop(frame);
            } else {
                enqueue(frame.copy());
            }
        }

        @Override
        public boolean hasRoomOrElse(Runnable task) {
            boolean room = queue.size() < QUEUE;
            whenRoom = room ? null : task;
            return room;
        }

        @Override
        public int waiting() {
            return queue.size() + inTNC;
        }

        @Override
        public void close() {
            if (closed) {
                return;
            }
            closed = true;
            whenRoom = null;
            if (programs.stream().filter(other -> other.closed).count() > MOST_DEPARTING) {
                queue.forEach(queueFull::drop);
                queue.clear();
            } else {
                farewells().forEach(this::enqueue);
            }
            leaveIfDone();
        }

        List<Message> farewells() {
            return holds.open().stream()
                    .map(link -> LinkFrame.response(FrameKind.DM, false).write(link, LinkFrame.BASIC))
                    .toList();
        }

        /** Records a frame of a link. Returns false if the link, or the callsign of a new one, is another's. */
        private boolean hold(AX25Header header) {
            LinkKey key = keyOf(header);
            if (nodeHasLink.test(key)
                    || (isServed.test(key.local()) && !holds.contains(key))
                    || programs.stream().anyMatch(other -> !other.equals(this) && other.holds.isInUse(key))) {
                return false;
            }
            // A program that only digipeats a link does not hold it.
            if (header.repeats() == 0) {
                holds.sent(key, Addresses.of(header), LinkFrame.kindOf(header.control()));
            }
            return true;
        }

        private void enqueue(Message frame) {
            queue.add(frame);
            if (queue.size() == 1) {
                // The rest of a window is usually in the same read from the program.
                context.post(this::takeTurn);
            }
        }

        private void takeTurn() {
            if (inTNC > 0 || queue.isEmpty() || !channel.turns.take(this, queue.size() == 1, this::takeTurn)) {
                return;
            }
            int room = channel.burstLimit();
            int uiRoom = UI_BYTES_IN_TURN;
            do {
                Message frame = queue.remove();
                room -= frame.length() + channel.timing.headerBytes();
                uiRoom -= AX25Header.read(frame).isUI() ? frame.length() : 0;
                TransmitFeedback own = frame.feedback();
                inTNC++;
                channel.send(frame.setFeedback(outcome -> departed(own, outcome)));
            } while (!queue.isEmpty()
                    && inTNC < PlainChannel.MOST_FRAMES_IN_BURST
                    && uiRoom > 0
                    && queue.element().length() + channel.timing.headerBytes() <= room);
            if (whenRoom != null) {
                context.post(whenRoom);
                whenRoom = null;
            }
        }

        private void departed(@Nullable TransmitFeedback own, TransmitFeedback.Outcome outcome) {
            if (own != null) {
                own.report(outcome);
            }
            if (--inTNC == 0) {
                // The pause lets the node's own frames, and the peer's answer, have the channel.
                channel.turns.rest(this, channel.turnaround());
                takeTurn();
                leaveIfDone();
            }
        }

        private void leaveIfDone() {
            if (closed && waiting() == 0) {
                programs =
                        programs.stream().filter(other -> !other.equals(this)).toList();
            }
        }
    }
}
