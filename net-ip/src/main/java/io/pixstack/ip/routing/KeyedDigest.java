package io.pixstack.ip.routing;

import io.pixstack.api.config.RoutingKey;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The keyed digests with which RIP (RFC 4822) and OSPF (RFC 2328, appendix D, and RFC 5709) sign their messages. */
public final class KeyedDigest {
    private static final int MD5_LENGTH = 16;
    private static final int APAD = 0x878fe1f3;

    private KeyedDigest() {}

    /** Returns the length of a digest in bytes, which is 0 for a plain password. */
    public static int length(RoutingKey.Algorithm algorithm) {
        return switch (algorithm) {
            case PASSWORD -> 0;
            case MD5 -> MD5_LENGTH;
            case HMAC_SHA1 -> 20;
            case HMAC_SHA256 -> 32;
            case HMAC_SHA384 -> 48;
            case HMAC_SHA512 -> 64;
        };
    }

    /** Returns the digest that follows {@code signed} in a message. The key must not be a plain password. */
    public static byte[] of(RoutingKey key, byte[] signed) {
        try {
            if (key.algorithm() == RoutingKey.Algorithm.MD5) {
                MessageDigest md5 = MessageDigest.getInstance("MD5");
                md5.update(signed);
                return md5.digest(Arrays.copyOf(key.secret().bytes(), MD5_LENGTH));
            }
            // Plain HMAC, as in BIRD. The RFCs would first hash any key that is longer than the digest.
            Mac hmac = Mac.getInstance(key.algorithm().name().replace("HMAC_", "Hmac"));
            hmac.init(new SecretKeySpec(key.secret().bytes(), hmac.getAlgorithm()));
            hmac.update(signed);
            ByteBuffer apad = ByteBuffer.allocate(length(key.algorithm()));
            while (apad.hasRemaining()) {
                apad.putInt(APAD);
            }
            return hmac.doFinal(apad.array());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks " + key.algorithm(), e);
        }
    }
}
