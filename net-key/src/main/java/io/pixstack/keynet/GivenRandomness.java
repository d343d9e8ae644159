package io.pixstack.keynet;

import java.security.SecureRandom;
import java.security.SecureRandomSpi;

/** Gives the same bytes each time. The JDK derives a public key only while it generates a pair, from its randomness. */
final class GivenRandomness extends SecureRandom {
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

    GivenRandomness(byte[] given) {
        super(new Source(given), null);
    }
}
