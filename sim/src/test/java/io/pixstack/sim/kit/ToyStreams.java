package io.pixstack.sim.kit;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stream protocol in the manner of AX.25: it has no ports and one link, and sends at 1200 bit/s. It can be given a bug. */
final class ToyStreams implements StreamProtocol<ToyStreams.Station>, Component {
    enum Bug {
        NONE,
        NOT_OFFERED,
        TAKES_REPEATS,
        SENDS_THE_END_ONCE,
        NEVER_WRITABLE,
        UNBOUNDED_OUTPUT,
        GIVES_UP_ON_A_STALLED_READER,
        READABLE_AGAIN,
        SILENT_END,
        END_OVERTAKES_DATA,
        NEVER_DELIVERED,
        CLOSED_BEFORE_THE_END_IS_READ,
        CLOSED_DESPITE_LOST_BYTES,
        WRITES_AFTER_SHUTDOWN,
        DISCARDS_UNREAD,
        DISCARDS_LATE,
        FAILURE_READS_AS_END,
        FAILURE_DISCARDS_INPUT,
        FAILURE_HIDES_THE_END,
        FAILURE_FORGETS_OUTPUT,
        FAILURE_NAMES_NOBODY,
        SILENT_RESET,
        CALLS_AFTER_RESET,
        CALLS_FROM_INSIDE,
        TWO_LAST_CALLS,
        SILENT_REFUSAL,
        LISTENS_AFTER_CLOSE,
        SECOND_REPLACES_FIRST,
        TRIES_FOR_EVER,
        IGNORES_STRANGERS,
        POSTS_STOPPED,
        LEAVES_A_TIMER,
        FALSE_WINDOW_LIMIT
    }

    record Station(int number) implements Address {
        @Override
        public String toString() {
            return "station" + number;
        }
    }

    /** A frame's kinds. */
    static final int OPEN = 0;

    static final int DATA = 1;
    static final int POLL = 2;
    static final int END = 3;
    static final int RESET = 4;
    static final int REFUSE = 5;

    /** The kind, the link's number, the sequence number, the acknowledgement and the room. */
    static final int HEADER = 17;

    private static final Duration BYTE_TIME = Duration.ofSeconds(1).dividedBy(150);

    final Context context;
    final boolean halfCloses;
    final Bug bug;

    private final Station home;
    private final Session wire;
    private @Nullable Function<ByteStream, StreamHandler> acceptor;
    private @Nullable ToyLink link;

    ToyStreams(NetworkStack stack, int side, boolean halfCloses, Bug bug) {
        this.context = stack.context();
        this.home = new Station(side);
        this.halfCloses = halfCloses;
        this.bug = bug;
        Protocol<NoAddress> bottom = new Wire(context.forInterface("wire"));
        stack.addInterface("wire", null, List.of(bottom));
        bottom.xOpenEnable(0, (from, frame) -> receive(frame));
        wire = bottom.xOpen(Participants.NONE);
        stack.add(this);
    }

    /** Sends a frame, and returns how long the channel is busy with it. */
    Duration send(int kind, int id, int sequence, int acknowledgement, int room, byte[] data) {
        wire.xPush(Message.of(data)
                .push(HEADER)
                .setU8(0, kind)
                .setInt(1, id)
                .setInt(5, sequence)
                .setInt(9, acknowledgement)
                .setInt(13, room));
        return BYTE_TIME.multipliedBy(HEADER + (long) data.length);
    }

    void send(int kind, int id) {
        send(kind, id, 0, 0, 0, new byte[0]);
    }

    private void receive(Message frame) {
        int kind = frame.getU8(0);
        int id = frame.getInt(1);
        if (link != null && link.id == id && !link.isBroken()) {
            link.receive(frame);
        } else if (kind == OPEN && acceptor != null) {
            if (link != null) {
                link.fail(StreamException.Reason.RESET);
            }
            ToyLink accepted = new ToyLink(this, id);
            link = accepted;
            accepted.accept(acceptor.apply(accepted));
        } else if (kind == OPEN && bug != Bug.SILENT_REFUSAL) {
            send(REFUSE, id);
        } else if (kind != OPEN && kind < RESET && bug != Bug.IGNORES_STRANGERS && bug != Bug.SILENT_RESET) {
            send(RESET, id);
        }
    }

    Station peer() {
        return new Station(1 - home.number());
    }

    @Override
    public String name() {
        return "toy";
    }

    @Override
    public Address address() {
        return home;
    }

    @Override
    public Station endpoint(Address node, int port) {
        return (Station) node;
    }

    @Override
    public Station localEndpoint(int port) {
        return home;
    }

    @Override
    public Station parse(String endpoint) {
        if (!endpoint.equals(peer().toString())) {
            throw new BadInputException("the only peer is " + peer());
        }
        return peer();
    }

    @Override
    public ByteStream connect(Station local, Station remote, StreamHandler handler) {
        ToyLink made = new ToyLink(this, context.random().nextInt());
        boolean free = link == null || link.isOver() || bug == Bug.SECOND_REPLACES_FIRST;
        link = free ? made : link;
        made.connect(handler, free);
        return made;
    }

    @Override
    public StreamListener listen(Station local, Function<ByteStream, StreamHandler> newAcceptor) {
        if (acceptor != null || !local.equals(home)) {
            throw new BadInputException(local + " is in use, or is not this station");
        }
        acceptor = newAcceptor;
        return new StreamListener() {
            @Override
            public Address local() {
                return home;
            }

            @Override
            public void close() {
                acceptor = bug == Bug.LISTENS_AFTER_CLOSE ? acceptor : null;
            }
        };
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return bug == Bug.NOT_OFFERED
                ? Optional.empty()
                : new ControlTable().answer(QUERY, () -> this).xControl(control);
    }

    @Override
    public void close() {
        if (link != null) {
            link.stop();
        }
    }
}
