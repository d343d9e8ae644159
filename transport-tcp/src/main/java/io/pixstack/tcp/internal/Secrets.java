package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The numbers that someone who cannot see a connection must be unable to guess. */
final class Secrets {
    private static final String ALGORITHM = "HmacSHA256";
    private static final long NANOS_PER_SEQUENCE_NUMBER = 4000;
    private static final long FOR_SEQUENCE = -1;
    private static final long FOR_TIMESTAMP = -2;

    private final Context context;
    /** Made on first use, since a node that never uses TCP should not wait for the library to load. */
    private @Nullable Mac mac;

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

    int hash(Endpoints endpoints, long purpose, long detail) {
        byte[] input = ByteBuffer.allocate(4 * Long.BYTES)
                .putLong(Endpoints.bits(endpoints.local()))
                .putLong(Endpoints.bits(endpoints.remote()))
                .putLong(purpose)
                .putLong(detail)
                .array();
        return ByteBuffer.wrap(mac().doFinal(input)).getInt();
    }

    private Mac mac() {
        if (mac == null) {
            byte[] key = new byte[32];
            context.secureRandom().nextBytes(key);
            try {
                mac = Mac.getInstance(ALGORITHM);
                mac.init(new SecretKeySpec(key, ALGORITHM));
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("this JDK has no " + ALGORITHM, e);
            }
        }
        return mac;
    }
}
