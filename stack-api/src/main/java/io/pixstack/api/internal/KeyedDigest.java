package io.pixstack.api.internal;

import io.pixstack.api.config.RoutingKey;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The signatures that RIP (RFC 4822) and OSPF (RFC 2328, appendix D, and RFC 5709) have in common. */
public final class KeyedDigest {
    private static final int MD5_LENGTH = 16;
    private static final int APAD = 0x878fe1f3;

    private KeyedDigest() {}

    public static int length(RoutingKey key) {
        return key.algorithm() == RoutingKey.Algorithm.MD5 ? MD5_LENGTH : 32;
    }

    public static byte[] of(RoutingKey key, byte[] signed) {
        try {
            if (key.algorithm() == RoutingKey.Algorithm.MD5) {
                MessageDigest md5 = MessageDigest.getInstance("MD5");
                md5.update(signed);
                return md5.digest(Arrays.copyOf(key.secret().bytes(), MD5_LENGTH));
            }
            // Plain HMAC, as in BIRD. The RFCs would first hash a key of 33 to 64 bytes.
            Mac hmac = Mac.getInstance("HmacSHA256");
            hmac.init(new SecretKeySpec(key.secret().bytes(), hmac.getAlgorithm()));
            hmac.update(signed);
            ByteBuffer apad = ByteBuffer.allocate(length(key));
            while (apad.hasRemaining()) {
                apad.putInt(APAD);
            }
            return hmac.doFinal(apad.array());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks " + key.algorithm(), e);
        }
    }
}
