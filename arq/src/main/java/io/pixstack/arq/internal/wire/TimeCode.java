package io.pixstack.arq.internal.wire;

import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A time in one byte. Code 0 is zero and code 1 is 10 ms. The time doubles with every 16 codes, up to ten minutes. */
final class TimeCode {
    private static final long[] NANOS = IntStream.range(0, 256)
            .mapToLong(code -> code == 0 ? 0 : (long) (1e7 * StrictMath.pow(2, (code - 1) / 16.0)))
            .toArray();

    private TimeCode() {}

    static Duration read(int code) {
        return Duration.ofNanos(NANOS[code]);
    }

    static int atLeast(Duration time) {
        int found = Arrays.binarySearch(NANOS, time.toNanos());
        return Math.min(found >= 0 ? found : -found - 1, NANOS.length - 1);
    }

    static int atMost(Duration time) {
        int found = Arrays.binarySearch(NANOS, time.toNanos());
        return Math.max(found >= 0 ? found : -found - 2, 0);
    }
}
