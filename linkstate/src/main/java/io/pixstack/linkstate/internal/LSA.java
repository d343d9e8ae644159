package io.pixstack.linkstate.internal;

import io.pixstack.api.Message;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One instance of a link-state advertisement. It keeps its bytes, since it must be passed on exactly as it came. */
public final class LSA {
    public static final int INFINITY = 0xffffff;

    /** The option that says that an area takes external routes. It is the only one that we set. */
    public static final int EXTERNAL_ROUTING = 0x02;

    private static final int MODULUS = 255;

    private final LSAHeader header;
    private final byte[] body;

    private LSA(LSAHeader header, byte[] body) {
        this.header = header;
        this.body = body;
    }

    /** Returns a new LSA, with its checksum (RFC 905, annex B). */
    public static LSA of(LSAKey key, int sequence, LSABody says) {
        byte[] body = BodyFormat.write(says);
        int length = LSAHeader.LENGTH + body.length;
        int sums = sums(new LSAHeader(0, EXTERNAL_ROUTING, key, sequence, 0, length), body);
        int plain = sums >> 8;
        int weighted = sums & 0xff;
        int high = Math.floorMod((length - LSAHeader.CHECKSUM - 1) * plain - weighted - 1, MODULUS) + 1;
        int low = Math.floorMod(-plain - high - 1, MODULUS) + 1;
        return new LSA(new LSAHeader(0, EXTERNAL_ROUTING, key, sequence, high << 8 | low, length), body);
    }

    /** Reads an LSA whose length has been checked, or reports its fault. */
    static @Nullable LSA read(LSAHeader header, Message from, int at, Consumer<Fault> faults) {
        byte[] body = from.getBytes(at + LSAHeader.LENGTH, header.length() - LSAHeader.LENGTH);
        if (header.checksum() == 0 || sums(header, body) != 0) {
            faults.accept(Fault.BAD_LSA_CHECKSUM);
        } else if (!header.key().isKnownType()) {
            faults.accept(Fault.UNKNOWN_LSA_TYPE);
        } else if (header.sequence() == Integer.MIN_VALUE
                || !BodyFormat.isSound(header.key().type(), body)) {
            faults.accept(Fault.BAD_LSA);
        } else {
            return new LSA(header, body);
        }
        return null;
    }

    void write(Message to, int at) {
        header.write(to, at);
        to.setBytes(at + LSAHeader.LENGTH, body);
    }

    public LSAHeader header() {
        return header;
    }

    public LSAKey key() {
        return header.key();
    }

    public LSABody body() {
        return BodyFormat.read(key().type(), body);
    }

    public boolean isFlushed() {
        return header.age() == LSAHeader.MAX_AGE;
    }

    public LSA withAge(int age) {
        return new LSA(header.withAge(age), body);
    }

    /** Returns whether another instance would give the same routes (section 13.2). */
    public boolean saysTheSameAs(LSA other) {
        return header.options() == other.header.options()
                && isFlushed() == other.isFlushed()
                && Arrays.equals(body, other.body);
    }

    /** Returns Fletcher's two sums, a byte each, of everything but the age. */
    private static int sums(LSAHeader header, byte[] body) {
        LSAKey key = header.key();
        long plain = 0;
        long weighted = 0;
        for (int word : new int[] {
            header.options() << 8 | key.type(),
            key.id(),
            key.router(),
            header.sequence(),
            header.checksum() << 16 | header.length()
        }) {
            for (int shift = 24; shift >= 0; shift -= 8) {
                plain += word >>> shift & 0xff;
                weighted += plain;
            }
        }
        for (byte each : body) {
            plain += each & 0xff;
            weighted += plain;
        }
        return (int) (plain % MODULUS << 8 | weighted % MODULUS);
    }
}
