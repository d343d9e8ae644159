package io.pixstack.messages.internal.wire;

/** What a receipt says. The order is that of the codes on the wire. */
public enum Status {
    DELIVERED("delivered"),
    /** A mailbox has just stored it. */
    HELD("held"),
    /** A mailbox had stored it before. */
    STILL_HELD("still held"),
    /** The sender has taken the receipt that a mailbox held for it. */
    NOTED("noted"),
    /** The sender has given it up, or the far end cannot tell whether it has had it. */
    TOO_OLD("too old"),
    INBOX_FULL("inbox full"),
    MAILBOX_FULL("mailbox full"),
    CANNOT_STORE("cannot write to its disk"),
    NO_MAILBOX("not a mailbox");

    private final String words;

    Status(String words) {
        this.words = words;
    }

    @Override
    public String toString() {
        return words;
    }
}
