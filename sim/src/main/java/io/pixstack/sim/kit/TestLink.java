package io.pixstack.sim.kit;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Control;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Operation;
import io.pixstack.api.Participants;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Stands below the layer under test. It records what is pushed, and injects what the test wants received.
 *
 * @param <A> the address type that the layer expects below it
 */
public final class TestLink<A extends Address> extends AbstractProtocol<A> {
    /** A copy of a message that was pushed. */
    public record Sent<A extends Address>(Participants<A> participants, Message message) {}

    private final List<Sent<A>> sent = new ArrayList<>();
    private Consumer<Sent<A>> sink = sent::add;
    private boolean carrier = true;

    /** Makes a link with a carrier and an MTU of 1500. */
    public TestLink(AddressType<A> addressType) {
        super(addressType);
        controls()
                .answer(Controls.MTU, () -> 1500)
                .answer(Controls.HANDS_BACK, () -> true)
                .answer(Controls.CARRIER, () -> carrier);
    }

    /** Makes the link give a fixed answer to a query. */
    public <R> TestLink<A> answer(Control<R> query, R answer) {
        controls().answer(query, () -> answer);
        return this;
    }

    /** Makes the link perform an operation. */
    public <I, R> TestLink<A> handle(Operation<I, R> operation, Function<I, R> handler) {
        controls().handle(operation, handler);
        return this;
    }

    /** Hands pushed messages to {@code listener} instead of recording them. */
    public TestLink<A> onPush(Consumer<Sent<A>> listener) {
        sink = listener;
        return this;
    }

    /** Returns what was pushed since the last call. */
    public List<Sent<A>> takeSent() {
        List<Sent<A>> taken = List.copyOf(sent);
        sent.clear();
        return taken;
    }

    /** Passes a message up as a driver would: it is lent, and a layer that keeps it fails when it next uses it. */
    public void inject(Participants<A> participants, Message message) {
        Loan.lend(message, lent -> receivers().xDemux(participants, lent));
    }

    /** Hands a message back as one that could not be delivered. */
    public void bounce(Participants<A> participants, Message message) {
        Loan.lend(message, lent -> receivers().undeliverable(participants, lent));
    }

    public void setCarrier(boolean up) {
        carrier = up;
        receivers().carrierChanged(up);
    }

    @Override
    protected void push(Participants<A> participants, Message message) {
        sink.accept(new Sent<>(participants, message.copy()));
    }
}
