package io.pixstack.api;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import java.util.Optional;

/**
 * The bookkeeping that every protocol needs. A subclass supplies {@link #push}, and passes messages up through {@link
 * #receivers()}.
 *
 * @param <A> the addresses by which it names its peers
 */
public abstract class AbstractProtocol<A extends Address> implements Protocol<A> {
    private final AddressType<A> addressType;
    private final ControlTable controls;
    private final Receivers<A> receivers = new Receivers<>();

    /** Makes a protocol that passes unknown control operations to {@code below}. */
    protected AbstractProtocol(AddressType<A> addressType, Controllable below) {
        this.addressType = addressType;
        this.controls = new ControlTable(below);
    }

    /** Makes a protocol that passes no control operation on. */
    protected AbstractProtocol(AddressType<A> addressType) {
        this(addressType, new ControlTable());
    }

    /** Sends a message that was pushed into a session with these participants. */
    protected abstract void push(Participants<A> participants, Message message);

    /** Returns the operations that this protocol answers, for its constructor to add to. */
    protected final ControlTable controls() {
        return controls;
    }

    protected final Receivers<A> receivers() {
        return receivers;
    }

    @Override
    public final AddressType<A> addressType() {
        return addressType;
    }

    @Override
    public Session xOpen(Participants<A> participants) {
        return new Session() {
            @Override
            public void xPush(Message message) {
                push(participants, message);
            }

            @Override
            public <R> Optional<R> xControl(Control<R> control) {
                return AbstractProtocol.this.xControl(control);
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public void xOpenEnable(int number, Receiver<A> receiver) {
        receivers.add(number, receiver);
    }

    @Override
    public void xOpenDisable(int number, Receiver<A> receiver) {
        receivers.remove(number, receiver);
    }

    @Override
    public final <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public void close() {}
}
