package io.pixstack.driver;

import io.pixstack.api.Context;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.MemoryShortage;
import java.util.Objects;

/** Makes sense of what Netty reports as a socket's failure. */
public final class SocketFailures {
    private SocketFailures() {}

    /** Returns the system's own words, without the exceptions, the call and the address that Netty puts around them. */
    public static String reason(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName())
                .replaceFirst("^.*failed[^:]*: ", "")
                .replaceFirst(": .*$", "");
    }

    /** Explains why a port of a protocol, "TCP" or "UDP", could not be bound. */
    static DeviceException cannotListen(String protocol, HostPort name, Throwable cause) {
        String reason = reason(cause);
        String port = protocol + " port " + name.port();
        String problem;
        if (reason.contains("in use")) {
            problem = port
                    + " is in use; stop the program that has it (perhaps this node, already running), or choose another port";
        } else if (reason.contains("denied")) {
            problem = "this user may not use " + port + "; choose a port above 1023";
        } else {
            problem = reason + "; give an address that this machine has, or 0.0.0.0 for all of them";
        }
        return new DeviceException("cannot listen on " + name + ": " + problem, cause);
    }

    /**
     * Reports an unchecked failure as a fault of the stack, and returns whether it was one. A handler's
     * {@code exceptionCaught} gets what the layers throw along with the socket's own errors.
     */
    public static boolean reportIfFault(Context context, Throwable failure) {
        MemoryShortage.escalate(failure);
        if (failure instanceof RuntimeException exception) {
            context.execute(() -> {
                throw exception;
            });
            return true;
        }
        if (failure instanceof Error error) {
            context.execute(() -> {
                throw error;
            });
            return true;
        }
        return false;
    }
}
