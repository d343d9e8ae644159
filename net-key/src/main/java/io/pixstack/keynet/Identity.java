package io.pixstack.keynet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pixstack.api.Message;
import io.pixstack.api.util.Text;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;

/** A node's Ed25519 key. All that it signs starts with a label, so that no signature serves another purpose. */
final class Identity {
    /** What a signature is for. */
    enum Purpose {
        ADVERT,
        MESSAGE,
        NOISE_KEY;

        private byte[] label() {
            return ("pixstack keynet 1 " + Text.word(this) + "\0").getBytes(US_ASCII);
        }
    }

    static final int SEED_LENGTH = 32;

    private static final String ALGORITHM = "Ed25519";

    /** What precedes a key's own bytes in X.509 (RFC 8410). */
    private static final byte[] X509_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

    final byte[] publicKey;
    final KeyAddress address;

    private final PrivateKey privateKey;

    Identity(byte[] seed) {
        KeyPair pair = pairFrom(seed);
        byte[] encoded = pair.getPublic().getEncoded();
        publicKey = Arrays.copyOfRange(encoded, X509_PREFIX.length, encoded.length);
        address = KeyAddress.of(publicKey);
        privateKey = pair.getPrivate();
    }

    byte[] sign(Purpose purpose, byte[] signed) {
        try {
            Signature signer = Signature.getInstance(ALGORITHM);
            signer.initSign(privateKey);
            signer.update(purpose.label());
            signer.update(signed);
            return signer.sign();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK cannot sign with " + ALGORITHM, e);
        }
    }

    static boolean verify(byte[] publicKey, Purpose purpose, byte[] signed, byte[] signature) {
        try {
            Signature verifier = Signature.getInstance(ALGORITHM);
            verifier.initVerify(KeyFactory.getInstance(ALGORITHM)
                    .generatePublic(new X509EncodedKeySpec(
                            Message.of(X509_PREFIX).append(publicKey).toBytes())));
            verifier.update(purpose.label());
            verifier.update(signed);
            return verifier.verify(signature);
        } catch (GeneralSecurityException malformed) {
            return false;
        }
    }

    private static KeyPair pairFrom(byte[] seed) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance(ALGORITHM);
            generator.initialize(NamedParameterSpec.ED25519, new FixedRandom(seed));
            KeyPair pair = generator.generateKeyPair();
            if (!Arrays.equals(
                    seed, ((EdECPrivateKey) pair.getPrivate()).getBytes().orElseThrow())) {
                throw new InvalidKeyException("the key is not the seed");
            }
            return pair;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK cannot make a key for " + ALGORITHM, e);
        }
    }
}
