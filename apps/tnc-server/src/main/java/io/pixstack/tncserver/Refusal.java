package io.pixstack.tncserver;

/** Says why an AGW client's request is not carried out. The client stays. */
final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    /** Each is the name of a drop. */
    enum Reason {
        MALFORMED,
        UNKNOWN_KIND,
        NO_SUCH_PORT,
        NOT_CONNECTED_MODE,
        NOT_OWNER,
        NO_LINK,
        LINK_EXISTS,
        TOO_MANY
    }

    private final Reason reason;

    Refusal(Reason reason, String why) {
        super(why, null, false, false);
        this.reason = reason;
    }

    Reason reason() {
        return reason;
    }
}
