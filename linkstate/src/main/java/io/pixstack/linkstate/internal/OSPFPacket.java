package io.pixstack.linkstate.internal;

import java.util.List;

/** The body of a packet (sections A.3.2 to A.3.6). */
public sealed interface OSPFPacket {
    /** Finds neighbours and keeps them. */
    record Hello(
            int mask,
            int helloSeconds,
            int options,
            int priority,
            int deadSeconds,
            int designated,
            int backup,
            List<Integer> neighbors)
            implements OSPFPacket {
        public static final int FIXED_LENGTH = 20;
    }

    /** Lists part of a database. */
    record Description(int mtu, int options, int flags, int sequence, List<LSAHeader> headers) implements OSPFPacket {
        public static final int FIXED_LENGTH = 8;
        public static final int MASTER = 1;
        public static final int MORE = 2;
        public static final int INITIAL = 4;

        public boolean has(int flag) {
            return (flags & flag) != 0;
        }
    }

    /** Asks for LSAs. */
    record Request(List<LSAKey> keys) implements OSPFPacket {
        public static final int ENTRY_LENGTH = 12;
    }

    /** Carries LSAs. {@code malformed} names those that had a good checksum but were invalid. */
    record Update(List<LSA> lsas, List<LSAHeader> malformed) implements OSPFPacket {
        public Update(List<LSA> lsas) {
            this(lsas, List.of());
        }
    }

    /** Acknowledges LSAs. */
    record Ack(List<LSAHeader> headers) implements OSPFPacket {}
}
