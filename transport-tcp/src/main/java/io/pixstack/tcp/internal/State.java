package io.pixstack.tcp.internal;

/** The states of a connection (RFC 9293, 3.3.2). */
enum State {
    SYN_SENT,
    SYN_RECEIVED,
    ESTABLISHED,
    FIN_WAIT_1,
    FIN_WAIT_2,
    CLOSE_WAIT,
    CLOSING,
    LAST_ACK,
    TIME_WAIT,
    CLOSED;

    boolean isOpening() {
        return this == SYN_SENT || this == SYN_RECEIVED;
    }

    /** Returns whether nothing more will be sent or received, but for a last acknowledgement. */
    boolean isOver() {
        return this == TIME_WAIT || this == CLOSED;
    }

    State afterOwnFIN() {
        return switch (this) {
            case ESTABLISHED -> FIN_WAIT_1;
            case CLOSE_WAIT -> LAST_ACK;
            default -> this;
        };
    }

    State afterAcknowledgedFIN() {
        return switch (this) {
            case FIN_WAIT_1 -> FIN_WAIT_2;
            case CLOSING -> TIME_WAIT;
            case LAST_ACK -> CLOSED;
            default -> this;
        };
    }

    State afterPeersFIN() {
        return switch (this) {
            case ESTABLISHED -> CLOSE_WAIT;
            case FIN_WAIT_1 -> CLOSING;
            case FIN_WAIT_2 -> TIME_WAIT;
            default -> this;
        };
    }
}
