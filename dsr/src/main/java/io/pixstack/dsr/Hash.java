package io.pixstack.dsr;

import io.pixstack.api.Message;

/** Stirs values into 64 bits. It tells honest packets apart, and is no defence against made-up ones. */
final class Hash {
    private Hash() {}

    static long mix(long hash, long word) {
        return Long.rotateLeft((hash ^ word) * 0x9e3779b97f4a7c15L, 29);
    }

    /** Stirs in the first {@code length} bytes of a message. */
    static long mix(long hash, Message bytes, int length) {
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
