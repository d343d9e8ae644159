package io.pixstack.arq;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Makes each unicast on a link reliable, and lets it be longer than a frame. The layer has the addresses and protocol
 * numbers of the link below. Broadcasts and address resolution are passed down as ordinary frames.
 *
 * @param <A> the link's address type
 */
public final class ARQProtocol<A extends Address> extends AbstractProtocol<A> {
    public static final Option<Integer> MTU =
            Option.of("mtu", OptionType.integer(68, ReliableHop.MTU), 1500, "The longest packet that it takes.");
    public static final Option<Integer> RETRIES = Option.of(
            "retries",
            OptionType.integer(0, 255),
            10,
            "How often a silent neighbour is asked again before it counts as unreachable.");
    public static final Option<Duration> MAX_WAIT = Option.of(
            "max-wait",
            OptionType.duration(Duration.ofMillis(1), Duration.ofHours(1)),
            Duration.ofMinutes(5),
            "How long a packet may wait for its turn.");

    /** Every option, for a provider to declare. */
    public static final List<Option<?>> OPTIONS = List.of(MTU, ReliableHop.COMPRESS, RETRIES, MAX_WAIT);

    private static final int ARP_ETHER_TYPE = 0x0806;

    private final Context context;
    private final Protocol<A> below;
    private final A home;
    private final int mtu;
    private final int ownNumber;
    private final int ipNumber;
    private final int arpNumber;
    private final ReliableHop<A> hop;
    private final Receiver<A> plain = new Plain();
    private final Set<Integer> enabled = new HashSet<>();
    private final DropReason tooLong;
    private final DropReason noReceiver;
    private final DropReason unreachable;
    private int retries;
    private Duration longestWait;

    /**
     * Makes the layer. The neighbours must run it too.
     *
     * @throws BadInputException if the link below cannot carry it
     */
    public ARQProtocol(Context context, Protocol<A> below, Options options) {
        super(below.addressType(), below);
        if (below.xControl(Controls.FRAME_MTU).isPresent()) {
            throw new BadInputException(
                    options.location(),
                    "the layer below has a reliable hop already, as 'dsr: true' does; remove 'arq'");
        }
        this.context = context.forLayer("arq");
        this.below = below;
        mtu = options.get(MTU);
        retries = options.get(RETRIES);
        longestWait = options.get(MAX_WAIT);
        ownNumber = numberOf(ReliableHop.ETHER_TYPE).orElse(Participants.NONE.number());
        ipNumber = numberOf(IPv4Packets.ETHER_TYPE).orElse(NO_TRAFFIC);
        arpNumber = numberOf(ARP_ETHER_TYPE).orElse(NO_TRAFFIC);
        home = Participants.broadcastOn(below, ownNumber).local();
        tooLong = this.context.dropReason("too-long");
        noReceiver = this.context.dropReason("no-receiver");
        unreachable = this.context.dropReason("unreachable");
        hop = new ReliableHop<>(context, below, ownNumber, options, new Above());
        controls()
                .prefer(hop)
                .answer(Controls.MTU, () -> mtu)
                .answer(Controls.FRAME_MTU, () -> Math.min(mtu, frameLength()))
                .answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.DELIVERY)
                .answer(Controls.HANDS_BACK, () -> true)
                .answer(Controls.OFFLOADS, () -> false);
        hop.backPressure().expose(controls(), hop::hasRoom);
        RETRIES.expose(controls(), () -> retries, value -> retries = value);
        MAX_WAIT.expose(controls(), () -> longestWait, value -> longestWait = value);
    }

    @Override
    protected void push(Participants<A> participants, Message message) {
        if (message.length() > mtu) {
            tooLong.drop(message);
        } else if (isReliable(participants)) {
            long flow = participants.number() == ipNumber ? IPv4Packets.flow(message, 0) : participants.number();
            hop.send(participants.remote(), participants.number(), message, flow, 0);
        } else if (message.length() <= frameLength()) {
            pushPlain(participants, message);
        } else {
            List<Message> fragments = participants.number() == ipNumber
                    ? IPv4Packets.cut(message.finishChecksum(), frameLength())
                    : List.of();
            fragments.forEach(fragment -> pushPlain(participants, fragment));
            if (fragments.isEmpty()) {
                tooLong.drop(message);
            }
        }
    }

    @Override
    public Session xOpen(Participants<A> participants) {
        ControlTable sessionControls = new ControlTable(this);
        if (isReliable(participants)) {
            hop.backPressure().expose(sessionControls, () -> hop.hasRoom(participants.remote()));
        } else {
            sessionControls.answer(Controls.MTU, () -> Math.min(mtu, frameLength()));
            hop.backPressure().expose(sessionControls, () -> true);
        }
        return new Session() {
            @Override
            public void xPush(Message message) {
                push(participants, message);
            }

            @Override
            public <R> Optional<R> xControl(Control<R> control) {
                return sessionControls.xControl(control);
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public void xOpenEnable(int number, Receiver<A> receiver) {
        super.xOpenEnable(number, receiver);
        int listened = number == ownNumber ? NO_TRAFFIC : number;
        if (enabled.add(listened)) {
            below.xOpenEnable(listened, plain);
        }
    }

    @Override
    public void xOpenDisable(int number, Receiver<A> receiver) {
        super.xOpenDisable(number, receiver);
        if (number != NO_TRAFFIC && !receivers().has(number) && enabled.remove(number)) {
            below.xOpenDisable(number, plain);
        }
    }

    @Override
    public void close() {
        hop.close();
        enabled.forEach(number -> below.xOpenDisable(number, plain));
        enabled.clear();
    }

    /** ARP is sent as ordinary frames, because a link may have to correct the addresses in it. */
    private boolean isReliable(Participants<A> participants) {
        return participants.number() == ownNumber
                || addressType().length() == 0
                || (participants.remote().isUnicast() && participants.number() != arpNumber);
    }

    private void pushPlain(Participants<A> participants, Message message) {
        if (message.priority() == Priority.LINK && participants.remote().isUnicast()) {
            pushNow(participants, message);
        } else {
            hop.sendWhenClear(message, frame -> pushNow(participants, frame));
        }
    }

    private void pushNow(Participants<A> participants, Message message) {
        try (Session session = below.xOpen(participants)) {
            session.xPush(message);
        }
    }

    private int frameLength() {
        return below.xControl(Controls.MTU).orElse(mtu);
    }

    private Optional<Integer> numberOf(int etherType) {
        return below.xControl(Controls.PROTOCOL_NUMBER.with(etherType));
    }

    private void passUp(Participants<A> participants, Message message) {
        if (!receivers().xDemux(participants, message)) {
            noReceiver.drop(message);
        }
    }

    private final class Above implements HopListener<A> {
        @Override
        public void deliver(A neighbor, int number, Message packet) {
            passUp(new Participants<>(home, neighbor, number), packet);
        }

        @Override
        public void overheard(A transmitter, A addressee, int number, Message packet) {
            receivers().overheard(new Participants<>(addressee, transmitter, number), packet);
        }

        @Override
        public void unreachable(A neighbor, int number, Message packet) {
            unreachable.drop(packet);
            context.post(() -> receivers().undeliverable(new Participants<>(home, neighbor, number), packet));
        }

        @Override
        public int retries() {
            return retries;
        }

        @Override
        public Duration longestWait() {
            return longestWait;
        }
    }

    /** Takes what neighbours send without the reliable hop. */
    private final class Plain implements Receiver<A> {
        @Override
        public void xDemux(Participants<A> participants, Message message) {
            hop.heard(participants.remote(), participants.local().isUnicast());
            passUp(participants, message);
        }

        @Override
        public void overheard(Participants<A> participants, Message message) {
            hop.heard(participants.remote(), true);
            receivers().overheard(participants, message);
        }

        @Override
        public void undeliverable(Participants<A> participants, Message message) {
            receivers().undeliverable(participants, message);
        }

        @Override
        public void carrierChanged(boolean up) {
            receivers().carrierChanged(up);
        }
    }
}
