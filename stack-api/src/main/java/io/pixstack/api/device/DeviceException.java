package io.pixstack.api.device;

/** A device cannot be opened. The message is one sentence for the operator, with the cure. */
public final class DeviceException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public DeviceException(String message) {
        super(message);
    }

    public DeviceException(String message, Throwable cause) {
        super(message, cause);
    }
}
