package io.pixstack.api;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceModel;
import io.pixstack.api.device.Driver;
import org.jspecify.annotations.Nullable;

/**
 * The bookkeeping of a layer that opens a device: the carrier, whether the interface is enabled, the tap, and closing.
 * It answers {@link Controls#CARRIER} and {@link Controls#SET_ENABLED}, and counts the drops {@code disabled} and
 * {@code no-receiver}. A subclass calls {@link #openDevice} in its constructor, and supplies {@link #send} and {@link
 * #receive}.
 *
 * @param <A> the addresses by which it names its peers
 */
public abstract class BottomLayer<A extends Address> extends AbstractProtocol<A> {
    private final Context context;
    private final Tap tap;
    private final DropReason disabled;
    private final DropReason noReceiver;
    private @Nullable Device device;
    private boolean carrier;
    private boolean enabled = true;
    private boolean closed;

    /**
     * Makes a layer that has no carrier yet.
     *
     * @param context already scoped to the layer
     * @param linkType the format of its frames, as capture files number them
     */
    protected BottomLayer(AddressType<A> addressType, Context context, int linkType) {
        super(addressType);
        this.context = context;
        tap = context.tap(linkType);
        disabled = context.dropReason("disabled");
        noReceiver = context.dropReason("no-receiver");
        controls().answer(Controls.CARRIER, () -> carrier).handle(Controls.SET_ENABLED, this::setEnabled);
    }

    /** Sends a message that was pushed while the layer is enabled. There may be no carrier. */
    protected abstract void send(Participants<A> participants, Message message);

    /**
     * Takes what the device has received. It is called while the layer is disabled too, because a stream of bytes must
     * stay in step: ask {@link #isEnabled} before passing a frame up.
     */
    protected abstract void receive(int peer, Message frame);

    /** Learns that the carrier has come or gone, before the layers above do. */
    protected void onCarrier(boolean up) {}

    /** Learns that the operator has disabled the interface. */
    protected void onDisable() {}

    /** Learns that the layer is closing, while the device can still send. Cancel timers here. */
    protected void onClose() {}

    /** Opens the layer's one device, which closes with the layer. */
    protected final Device openDevice(DeviceModel model, Driver driver) {
        if (device != null) {
            throw new IllegalStateException("a bottom layer has one device");
        }
        device = context.openDevice(model, driver, new Inbound());
        return device;
    }

    /** Passes a message to the receivers of its number, or drops it if there are none. */
    protected final void passUp(Participants<A> participants, Message message) {
        if (!receivers().xDemux(participants, message)) {
            noReceiver.drop(message);
        }
    }

    protected final Context context() {
        return context;
    }

    /** Returns the tap, which is to be shown each whole frame that is sent or received. */
    protected final Tap tap() {
        return tap;
    }

    /** Returns the reason for a frame that is dropped because the layer is not enabled. */
    protected final DropReason disabled() {
        return disabled;
    }

    /** Returns false while the interface is disabled, and once the layer is closed. */
    protected final boolean isEnabled() {
        return enabled && !closed;
    }

    protected final boolean hasCarrier() {
        return carrier;
    }

    @Override
    protected final void push(Participants<A> participants, Message message) {
        if (isEnabled()) {
            send(participants, message);
        } else {
            disabled.drop(message);
        }
    }

    /** Closes the device. Override {@link #onClose} and not this. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            onClose();
            carrier = false;
            if (device != null) {
                device.close();
            }
        }
    }

    private boolean setEnabled(boolean wanted) {
        enabled = wanted;
        if (!wanted) {
            onDisable();
        }
        return wanted;
    }

    private final class Inbound implements DeviceListener {
        @Override
        public void received(int peer, Message frame) {
            if (closed) {
                disabled.drop(frame);
            } else {
                receive(peer, frame);
            }
        }

        @Override
        public void carrierChanged(boolean up) {
            if (!closed && up != carrier) {
                carrier = up;
                onCarrier(up);
                receivers().carrierChanged(up);
            }
        }
    }
}
