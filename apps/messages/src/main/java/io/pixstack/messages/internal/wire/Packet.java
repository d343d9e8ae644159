package io.pixstack.messages.internal.wire;

/**
 * What one station says to another.
 *
 * @param origin whose message or receipt it is, or nobody if it is the sender's own
 * @param to whose message it is to be, or nobody if the link's address says enough
 */
public record Packet(Party origin, Party to, Body body) {
    /** A packet from its sender to whoever gets it. */
    public static Packet of(Body body) {
        return new Packet(Party.NOBODY, Party.NOBODY, body);
    }

    /** What a packet is for. */
    public sealed interface Body {}

    /** A message for the inbox. */
    public record Mail(Letter letter) implements Body {}

    /** A message for a mailbox to hold. */
    public record Deposit(Letter letter) implements Body {}

    /** A message for everyone. Each repeat has a higher {@code round}, so that relays pass it on once. */
    public record Bulletin(Letter letter, int round) implements Body {
        /** The round of a copy for one station, which is not passed on. */
        public static final int PRIVATE_COPY = 255;
    }

    /** The answer to mail, to a deposit or to a held receipt. */
    public record Receipt(MessageId id, Status status) implements Body {}

    /** A mailbox's word that the far end has a message. It is repeated until it is noted. */
    public record HeldReceipt(MessageId id) implements Body {}

    /** Tells a mailbox that the sender is on. */
    public record Hello() implements Body {}
}
