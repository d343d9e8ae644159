package io.pixstack.api.device;

import io.pixstack.api.Context;
import java.util.concurrent.Executor;

/** Opens a real device. It is not called in a lab, nor when a file is only checked. */
@FunctionalInterface
public interface Driver {
    /**
     * Opens the device, or starts trying to.
     *
     * @param stackThread runs tasks on the stack's thread; in a live node it is a Netty event loop
     * @throws DeviceException if waiting cannot help, as when a port is in use
     */
    Device open(Context context, Executor stackThread, DeviceListener listener);
}
