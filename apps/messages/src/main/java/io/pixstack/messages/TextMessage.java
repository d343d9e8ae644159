package io.pixstack.messages;

import java.time.Instant;

/** A message in the inbox or the outbox, as it was at one moment. */
public interface TextMessage {
    /** What has become of a message. */
    enum State {
        /** It is in the inbox. */
        RECEIVED,
        /** It is in the outbox, and is being tried. */
        WAITING,
        /** The far end has stored it. */
        DELIVERED,
        /** No receipt came in time, or it was cancelled. It may have arrived, and a late receipt makes it delivered. */
        EXPIRED,
        /** It is a bulletin, and has gone out. */
        SENT
    }

    /** Returns its number at this station, which no other message in either box has had. */
    long id();

    /** Returns when it was put in its box, by this station's clock. */
    Instant time();

    /** Returns the sender's callsign, or else its address. Any station can claim either. */
    String from();

    /** Returns the receiver's callsign, or else its address, or {@code all} for a bulletin. */
    String to();

    String text();

    State state();

    /** Returns a few words for people on the state, such as "held by N0CALL-9", or "". */
    String detail();
}
