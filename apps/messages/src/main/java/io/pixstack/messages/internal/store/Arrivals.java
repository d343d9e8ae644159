package io.pixstack.messages.internal.store;

import io.pixstack.api.util.Durations;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Party;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Remembers which messages have arrived, apart from the inbox. A stream's record says which of its numbers have. To make
 * room, a stream is forgotten once all its messages have run out of time.
 */
public final class Arrivals {
    static final int MAX_STREAMS = 4096;
    static final int MAX_STREAMS_OF_A_SENDER = 512;

    /** Allows for a packet's time in queues, and for clocks that run at different rates. */
    private static final Duration MARGIN = Duration.ofDays(1);

    /** What is known of a message. */
    public enum Verdict {
        NEW,
        REPEAT,
        /** It may have arrived before. */
        TOO_OLD
    }

    /** Bit 0 of {@code seen} stands for the number {@code floor}. */
    private record Stream(long name, String sender, int floor, BigInteger seen, Duration keepUntil) {}

    private final Journal journal;
    private final Map<Long, Stream> streams = new LinkedHashMap<>();
    private final ForgottenStreams forgotten;

    public Arrivals(Journal journal) {
        this.journal = journal;
        forgotten = new ForgottenStreams(journal);
        journal.readWith("stream", (key, fields) -> {
            long name = Long.parseLong(key, 16);
            streams.put(
                    name,
                    new Stream(
                            name,
                            fields.text("sender"),
                            fields.number("floor"),
                            new BigInteger(fields.text("seen"), 16),
                            fields.time("keep-until")));
        });
    }

    public Verdict judge(Letter letter) {
        Stream stream = streams.get(letter.id().stream());
        if (stream != null) {
            int place = letter.id().number() - stream.floor;
            if (place < 0) {
                return Verdict.TOO_OLD;
            } else if (stream.seen.testBit(place)) {
                return Verdict.REPEAT;
            }
        }
        // Only a message that has waited in a station that was off can outlive its stream's record.
        return letter.resumed() && forgotten.mayHold(letter.id().stream()) ? Verdict.TOO_OLD : Verdict.NEW;
    }

    /** Adds a new message to a change, or returns false and adds nothing if there is no room to remember it. */
    public boolean remember(Letter letter, Party sender, Change change) {
        long name = letter.id().stream();
        Stream old = streams.get(name);
        if (old == null) {
            old = new Stream(name, sender.toString(), letter.floor(), BigInteger.ZERO, Duration.ZERO);
            if (!makeRoom(old.sender, change)) {
                return false;
            }
        }
        int floor = Math.max(old.floor, letter.floor());
        Stream stream = new Stream(
                name,
                old.sender,
                floor,
                old.seen.shiftRight(floor - old.floor).setBit(letter.id().number() - floor),
                Durations.max(
                        old.keepUntil,
                        journal.runningTime().plus(letter.lifetime()).plus(MARGIN)));
        change.write(
                        key(name),
                        new Fields()
                                .put("sender", stream.sender)
                                .put("floor", floor)
                                .put("seen", stream.seen.toString(16))
                                .putTime("keep-until", stream.keepUntil))
                .then(() -> streams.put(name, stream));
        return true;
    }

    private boolean makeRoom(String sender, Change change) {
        List<Stream> own = streams.values().stream()
                .filter(each -> each.sender.equals(sender))
                .toList();
        if (own.size() < MAX_STREAMS_OF_A_SENDER && streams.size() < MAX_STREAMS) {
            return true;
        }
        Stream oldest = Collections.min(
                own.size() < MAX_STREAMS_OF_A_SENDER ? streams.values() : own, Comparator.comparing(Stream::keepUntil));
        if (oldest.keepUntil.compareTo(journal.runningTime()) > 0) {
            return false;
        }
        forgotten.add(oldest.name, change);
        change.remove(key(oldest.name)).then(() -> streams.remove(oldest.name));
        return true;
    }

    private static String key(long name) {
        return "stream/" + MessageId.streamName(name);
    }
}
