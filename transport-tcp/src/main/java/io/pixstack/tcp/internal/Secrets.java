package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/** The numbers that someone who cannot see a connection must be unable to guess. */
final class Secrets {
    private static final String ALGORITHM = "SHA-256";
    private static final long NANOS_PER_SEQUENCE_NUMBER = 4000;
    private static final long FOR_SEQUENCE = -1;
    private static final long FOR_TIMESTAMP = -2;

    private final Context context;
    /** Made on first use, so that a node that never uses TCP draws no key. */
    private @Nullable MessageDigest digest;

    private final byte[] key = new byte[16];

    Secrets(Context context) {
        this.context = context;
    }

    /** RFC 6528. */
    int initialSequence(Endpoints endpoints) {
        return (int) (context.nanoTime() / NANOS_PER_SEQUENCE_NUMBER) + hash(endpoints, FOR_SEQUENCE, 0);
    }

    /** Hides the node's clock, yet lets timestamps rise from one connection to the next between the same endpoints. */
    int timestampOffset(Endpoints endpoints) {
        return hash(endpoints, FOR_TIMESTAMP, 0);
    }

    /** The input has a fixed length, so a plain digest of it with the key does what an HMAC would. */
    int hash(Endpoints endpoints, long purpose, long detail) {
        MessageDigest function = digest();
        byte[] input = ByteBuffer.allocate(4 * Long.BYTES + key.length)
                .putLong(Endpoints.bits(endpoints.local()))
                .putLong(Endpoints.bits(endpoints.remote()))
                .putLong(purpose)
                .putLong(detail)
                .put(key)
                .array();
        return ByteBuffer.wrap(function.digest(input)).getInt();
    }

    private MessageDigest digest() {
        if (digest == null) {
            context.secureRandom().nextBytes(key);
            try {
                digest = MessageDigest.getInstance(ALGORITHM);
            } catch (NoSuchAlgorithmException e) {
                throw new IllegalStateException("this JDK has no " + ALGORITHM, e);
            }
        }
        return digest;
    }
}
