package io.pixstack.tncserver;

import static io.pixstack.tncserver.Refusal.Reason.NO_SUCH_PORT;

/**
 * How one client numbers the radio ports. Most ask for the list and use it. Pat asks about one port, registers there,
 * and ignores frames from any other, yet writes port 0 in some requests. Such a client is confined to its one number.
 */
final class PortView {
    private static final int NONE = -1;

    private final int count;
    private int described = NONE;
    private boolean registeredThere;
    private boolean knowsOthers;

    PortView(int count) {
        this.count = count;
    }

    /** Learns from a request what the client knows of the ports. */
    void observe(AGWFrame request) {
        switch (request.kind()) {
            case 'G' -> knowsOthers = true;
            case 'g' -> {
                knowsOthers |= described != NONE && described != request.port();
                described = request.port();
            }
            case 'X' -> {
                registeredThere |= described == request.port();
                knowsOthers |= described != request.port();
            }
            case 'C', 'v', 'c' -> knowsOthers |= request.port() != 0 && request.port() != described;
            default -> {}
        }
    }

    boolean isConfined() {
        return registeredThere && !knowsOthers && described < count;
    }

    /** Returns the port that the client means by a number. */
    int meant(int written) {
        return written == 0 && isConfined() ? described : written;
    }

    /** Returns the same, if there is such a port. */
    int require(int written) throws Refusal {
        if (written >= count) {
            throw new Refusal(NO_SUCH_PORT, "there is no radio port " + written + "; the last is " + (count - 1));
        }
        return meant(written);
    }

    /** Returns the number under which the client is told of a call on a port. */
    int shown(int port) {
        return isConfined() ? described : port;
    }
}
