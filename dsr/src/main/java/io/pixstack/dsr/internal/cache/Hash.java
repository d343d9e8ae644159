package io.pixstack.dsr.internal.cache;

import io.pixstack.api.Message;

/** A quick 64-bit hash for telling packets apart. It is not cryptographic. */
public final class Hash {
    private Hash() {}

    public static long mix(long hash, long word) {
        return Long.rotateLeft((hash ^ word) * 0x9e3779b97f4a7c15L, 29);
    }

    /** Mixes in the first {@code length} bytes of a message. */
    public static long mix(long hash, Message bytes, int length) {
        long mixed = mix(hash, length);
        int at = 0;
        for (; at + Integer.BYTES <= length; at += Integer.BYTES) {
            mixed = mix(mixed, bytes.getInt(at));
        }
        for (; at < length; at++) {
            mixed = mix(mixed, bytes.getU8(at));
        }
        return mixed;
    }
}
