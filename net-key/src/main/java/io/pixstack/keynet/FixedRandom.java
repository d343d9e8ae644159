package io.pixstack.keynet;

import java.security.SecureRandom;
import java.security.SecureRandomSpi;

/**
 * A source of randomness that returns fixed bytes. The JDK derives a public key only while it generates a pair, so the
 * seed must be given to it this way.
 */
final class FixedRandom extends SecureRandom {
    private static final long serialVersionUID = 1;

    private static final class Source extends SecureRandomSpi {
        private static final long serialVersionUID = 1;

        private final byte[] given;

        Source(byte[] given) {
            this.given = given;
        }

        @Override
        protected void engineNextBytes(byte[] bytes) {
            System.arraycopy(given, 0, bytes, 0, bytes.length);
        }

        @Override
        protected void engineSetSeed(byte[] seed) {
            throw new UnsupportedOperationException();
        }

        @Override
        protected byte[] engineGenerateSeed(int length) {
            throw new UnsupportedOperationException();
        }
    }

    FixedRandom(byte[] given) {
        super(new Source(given), null);
    }
}
