package io.pixstack.rip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.config.RoutingKey;
import io.pixstack.ip.routing.KeyedDigest;
import java.security.MessageDigest;
import java.util.Arrays;

/** The authentication entry and trailer of RFC 2453, section 4.1, and RFC 4822, section 2. */
public final class AuthenticationFormat {
    private static final int HEADER = 4;
    private static final int FAMILY = 4;
    private static final int TYPE = 6;
    private static final int PASSWORD = 8;
    private static final int PACKET_LENGTH = 8;
    private static final int KEY_ID = 10;
    private static final int DATA_LENGTH = 11;
    private static final int SEQUENCE = 12;
    private static final int ENTRY = 20;

    private static final int PASSWORD_TYPE = 2;
    private static final int HASH_TYPE = 3;
    private static final int TRAILER = 0xffff0001;
    private static final int TRAILER_HEADER = 4;
    private static final int FIXED_KEY = 16;

    private AuthenticationFormat() {}

    public static int overhead(RoutingKey key) {
        return ENTRY
                + (key.algorithm() == RoutingKey.Algorithm.PASSWORD
                        ? 0
                        : TRAILER_HEADER + KeyedDigest.length(key.algorithm()));
    }

    public static Message sign(Message message, RoutingKey key, int sequence) {
        int header = message.getInt(0);
        message.pop(HEADER).push(HEADER + ENTRY).setInt(0, header).setU16(FAMILY, 0xffff);
        if (key.algorithm() == RoutingKey.Algorithm.PASSWORD) {
            return message.setU16(TYPE, PASSWORD_TYPE).setBytes(PASSWORD, padded(key));
        }
        int length = message.length();
        // For MD5 the field counts the trailer's header too, as BIRD and FRR have it.
        int dataLength = KeyedDigest.length(key.algorithm())
                + (key.algorithm() == RoutingKey.Algorithm.MD5 ? TRAILER_HEADER : 0);
        message.setU16(TYPE, HASH_TYPE)
                .setU16(PACKET_LENGTH, length)
                .setU8(KEY_ID, key.id())
                .setU8(DATA_LENGTH, dataLength);
        message.setInt(SEQUENCE, sequence).append(TRAILER_HEADER).setInt(length, TRAILER);
        return message.append(KeyedDigest.of(key, message.toBytes()));
    }

    public static boolean isSignedWith(RoutingKey key, Message message) {
        if (key.algorithm() == RoutingKey.Algorithm.PASSWORD) {
            return type(message) == PASSWORD_TYPE
                    && MessageDigest.isEqual(padded(key), message.getBytes(PASSWORD, FIXED_KEY));
        }
        int signed = message.length() - KeyedDigest.length(key.algorithm());
        return type(message) == HASH_TYPE
                && message.getU8(KEY_ID) == key.id()
                && signed >= HEADER + ENTRY + TRAILER_HEADER
                && message.getU16(PACKET_LENGTH) == signed - TRAILER_HEADER
                && message.getInt(signed - TRAILER_HEADER) == TRAILER
                && MessageDigest.isEqual(
                        KeyedDigest.of(key, message.getBytes(0, signed)),
                        message.getBytes(signed, KeyedDigest.length(key.algorithm())));
    }

    public static boolean isResponse(Message message) {
        return message.length() > 0 && message.getU8(0) == 2;
    }

    public static long sequence(Message signed) {
        return Integer.toUnsignedLong(signed.getInt(SEQUENCE));
    }

    /** Removes the authentication entry and the trailer, if a message has sound ones. */
    public static void strip(Message message) {
        int type = type(message);
        int end = type == HASH_TYPE ? message.getU16(PACKET_LENGTH) : message.length();
        if (type != 0 && end >= HEADER + ENTRY && end <= message.length()) {
            int header = message.getInt(0);
            message.truncate(end).pop(ENTRY).setInt(0, header);
        }
    }

    /** Describes how a message is authenticated, without revealing any secret. */
    public static String describe(Message message) {
        return switch (type(message)) {
            case 0 -> "no authentication";
            case PASSWORD_TYPE -> "a password";
            case HASH_TYPE -> "key id " + message.getU8(KEY_ID) + " and sequence number " + sequence(message);
            default -> "authentication type " + type(message);
        };
    }

    /** Returns the type of authentication, or 0 for none. */
    public static int type(Message message) {
        return message.length() >= HEADER + ENTRY && message.getU16(FAMILY) == 0xffff ? message.getU16(TYPE) : 0;
    }

    private static byte[] padded(RoutingKey key) {
        return Arrays.copyOf(key.secret().bytes(), FIXED_KEY);
    }
}
