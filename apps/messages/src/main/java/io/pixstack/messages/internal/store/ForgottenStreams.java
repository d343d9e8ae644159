package io.pixstack.messages.internal.store;

import io.pixstack.messages.internal.wire.MessageId;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A Bloom filter of the streams that have been forgotten. It never misses one, and its size is fixed. Each 16 bits of a
 * stream's random name pick one bit, in a range of their own.
 */
final class ForgottenStreams {
    private static final int SLICES = MessageId.STREAM_BITS / Short.SIZE;
    private static final int PAGE_BITS = 2048;

    private final Map<Integer, BigInteger> pages = new HashMap<>();

    ForgottenStreams(Journal journal) {
        journal.readWith(
                "forgotten",
                (page, fields) -> pages.put(Integer.parseInt(page), new BigInteger(fields.text("bits"), 16)));
    }

    boolean mayHold(long stream) {
        return bits(stream).allMatch(bit -> pageOf(bit).testBit(bit % PAGE_BITS));
    }

    void add(long stream, Change change) {
        bits(stream).forEach(bit -> {
            BigInteger page = pageOf(bit).setBit(bit % PAGE_BITS);
            change.write("forgotten/" + bit / PAGE_BITS, new Fields().put("bits", page.toString(16)))
                    .then(() -> pages.put(bit / PAGE_BITS, page));
        });
    }

    private BigInteger pageOf(int bit) {
        return pages.getOrDefault(bit / PAGE_BITS, BigInteger.ZERO);
    }

    private static IntStream bits(long stream) {
        return IntStream.range(0, SLICES)
                .map(slice -> (slice << Short.SIZE) | ((int) (stream >>> (slice * Short.SIZE)) & 0xffff));
    }
}
