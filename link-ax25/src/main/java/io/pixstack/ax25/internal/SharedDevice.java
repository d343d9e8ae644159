package io.pixstack.ax25.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One device with several users, who all hear everything. The first opens it, and the last closes it. */
public final class SharedDevice implements DeviceListener {
    private final List<Handle> users = new CopyOnWriteArrayList<>();
    private @Nullable Device device;
    private boolean carrier;

    public Device open(Context context, DeviceListener listener, Function<DeviceListener, Device> opener) {
        if (device == null) {
            device = opener.apply(this);
        }
        Handle handle = new Handle(device, listener);
        users.add(handle);
        if (carrier) {
            context.post(() -> {
                if (users.contains(handle)) {
                    listener.carrierChanged(carrier);
                }
            });
        }
        return handle;
    }

    @Override
    public void received(int peer, Message bytes) {
        users.forEach(user -> user.listener.received(peer, bytes));
    }

    @Override
    public void carrierChanged(boolean up) {
        carrier = up;
        users.forEach(user -> user.listener.carrierChanged(up));
    }

    private final class Handle implements Device {
        private final Device opened;
        private final DeviceListener listener;

        Handle(Device opened, DeviceListener listener) {
            this.opened = opened;
            this.listener = listener;
        }

        @Override
        public void send(int peer, Message frame) {
            opened.send(peer, frame);
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return opened.xControl(control);
        }

        @Override
        public void close() {
            if (users.remove(this) && users.isEmpty()) {
                device = null;
                carrier = false;
                opened.close();
            }
        }
    }
}
