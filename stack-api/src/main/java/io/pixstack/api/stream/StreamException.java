package io.pixstack.api.stream;

import java.io.IOException;

/** Says why a stream failed. Its message is a sentence for people, which names the peer. */
public final class StreamException extends IOException {
    private static final long serialVersionUID = 1;

    /** The kinds of failure. */
    public enum Reason {
        /** The peer answered that it takes no such connection. */
        REFUSED,
        /** The network reported that it has no way to the peer. */
        UNREACHABLE,
        /** The peer did not answer in time. */
        TIMED_OUT,
        /** One end abandoned the connection, or the peer has forgotten it. */
        RESET,
        /** This node has no room for another connection. */
        TOO_MANY,
        /** This node's stack was closed. */
        STOPPED
    }

    private final Reason reason;

    public StreamException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
