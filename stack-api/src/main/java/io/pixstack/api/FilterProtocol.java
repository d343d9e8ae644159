package io.pixstack.api;

import io.pixstack.api.address.Address;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Filter} between a protocol and its users. */
final class FilterProtocol<A extends Address> extends AbstractProtocol<A> {
    final Filter filter;
    private final Protocol<A> below;
    /** One for each number, so that the filter sees a message once however many receivers it has. */
    private final Map<Integer, Inbound> inbound = new LinkedHashMap<>();

    private final UnfilteredMessages originals = new UnfilteredMessages();
    private @Nullable Boolean carrier;

    FilterProtocol(Filter filter, Protocol<A> below) {
        super(below.addressType(), below);
        this.filter = filter;
        this.below = below;
        controls()
                .answer(Controls.OFFLOADS, () -> false)
                .answer(Controls.OVERHEARS, () -> false)
                .handle(
                        Controls.LIMIT_PAYLOAD,
                        most -> below.xControl(Controls.LIMIT_PAYLOAD.with(most))
                                        .orElse(most)
                                - filter.overhead())
                .adjust(Controls.MTU, mtu -> mtu - filter.overhead())
                .adjust(Controls.FRAME_MTU, mtu -> mtu - filter.overhead())
                .adjust(Controls.TIMING, timing -> timing.withHeader(filter.overhead()));
        filter.addControls(controls());
    }

    @Override
    protected void push(Participants<A> participants, Message message) {
        xOpen(participants).xPush(message);
    }

    @Override
    public Session xOpen(Participants<A> participants) {
        Session lower = below.xOpen(participants);
        Consumer<Message> next = lower::xPush;
        boolean mayComeBack = participants.remote().isUnicast()
                && lower.xControl(Controls.HANDS_BACK).orElse(false);
        return new Session() {
            @Override
            public void xPush(Message message) {
                filter.down(participants, message, mayComeBack ? originals.watching(message, next) : next);
            }

            @Override
            public <R> Optional<R> xControl(Control<R> control) {
                return controls().xControl(control, lower);
            }

            @Override
            public void close() {
                lower.close();
            }
        };
    }

    @Override
    public void xOpenEnable(int number, Receiver<A> receiver) {
        super.xOpenEnable(number, receiver);
        below.xOpenEnable(number, inbound.computeIfAbsent(number, unused -> new Inbound()));
    }

    @Override
    public void xOpenDisable(int number, Receiver<A> receiver) {
        super.xOpenDisable(number, receiver);
        if (!receivers().has(number) && inbound.containsKey(number)) {
            below.xOpenDisable(number, inbound.remove(number));
        }
    }

    @Override
    public void close() {
        inbound.forEach(below::xOpenDisable);
        inbound.clear();
        filter.close();
    }

    private void reply(Participants<A> received, Message frame) {
        // A broadcast is answered from this node's own address.
        A local = received.local().isUnicast()
                ? received.local()
                : below.xControl(addressType().localAddress()).orElse(received.local());
        try (Session session = below.xOpen(new Participants<>(local, received.remote(), received.number()))) {
            session.xPush(frame);
        }
    }

    private final class Inbound implements Receiver<A> {
        private @Nullable Participants<A> lastSender;
        private Consumer<Message> next = message -> {};
        private Consumer<Message> reply = message -> {};

        @Override
        public void xDemux(Participants<A> participants, Message message) {
            // Most packets have the same sender as the last, so remembering one sender saves nearly every allocation.
            if (!participants.equals(lastSender)) {
                lastSender = participants;
                next = passed -> receivers().xDemux(participants, passed);
                reply = frame -> reply(participants, frame);
            }
            filter.up(participants, message, next, reply);
        }

        @Override
        public void undeliverable(Participants<A> participants, Message message) {
            originals
                    .find(message)
                    .or(() -> Optional.of(message).filter(asItIs -> filter.overhead() == 0))
                    .ifPresent(original -> receivers().undeliverable(participants, original));
        }

        @Override
        public void carrierChanged(boolean up) {
            if (carrier == null || carrier != up) {
                carrier = up;
                receivers().carrierChanged(up);
            }
        }
    }
}
