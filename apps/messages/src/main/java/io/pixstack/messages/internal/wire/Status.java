package io.pixstack.messages.internal.wire;

/** What a receipt says. */
public enum Status {
    DELIVERED(0, "delivered"),
    /** A mailbox has just stored it. */
    HELD(1, "held"),
    /** A mailbox had stored it before. */
    STILL_HELD(2, "still held"),
    /** The sender has taken the receipt that a mailbox held for it. */
    NOTED(3, "noted"),
    /** The sender has given it up, or the far end cannot tell whether it has had it. */
    TOO_OLD(4, "too old"),
    INBOX_FULL(5, "inbox full"),
    MAILBOX_FULL(6, "mailbox full"),
    CANNOT_STORE(7, "cannot write to its disk"),
    NO_MAILBOX(8, "not a mailbox");

    final int code;
    private final String words;

    Status(int code, String words) {
        this.code = code;
        this.words = words;
    }

    @Override
    public String toString() {
        return words;
    }
}
