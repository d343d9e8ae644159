package io.pixstack.sim.kit;

import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The device that a bottom layer gets in a {@link TestStack}. It has no carrier until the test gives it one. */
public final class TestDevice implements Device {
    /** A copy of a frame that was sent. */
    public record Sent(int peer, Message frame) {}

    private final DeviceSpec spec;
    private final DeviceListener listener;
    private final List<Sent> sent = new ArrayList<>();
    private Consumer<Sent> sink = sent::add;
    private boolean closed;

    TestDevice(DeviceSpec spec, DeviceListener listener) {
        this.spec = spec;
        this.listener = listener;
    }

    public DeviceSpec spec() {
        return spec;
    }

    public void setCarrier(boolean up) {
        listener.carrierChanged(up);
    }

    /** Passes a frame up as a driver would: it is lent, and a layer that keeps it fails when it next uses it. */
    public void inject(int peer, Message frame) {
        Loan.lend(frame, lent -> listener.received(peer, lent));
    }

    /** Returns what was sent since the last call. */
    public List<Sent> takeSent() {
        List<Sent> taken = List.copyOf(sent);
        sent.clear();
        return taken;
    }

    /** Hands frames to {@code listener} instead of recording them. */
    void onSend(Consumer<Sent> listener) {
        sink = listener;
    }

    public boolean isClosed() {
        return closed;
    }

    @Override
    public void send(int peer, Message frame) {
        sink.accept(new Sent(peer, frame.copy()));
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    @Override
    public void close() {
        closed = true;
    }
}
