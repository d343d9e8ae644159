package io.pixstack.linkstate.internal;

import static io.pixstack.linkstate.internal.PacketFormat.AUTHENTICATION;
import static io.pixstack.linkstate.internal.PacketFormat.AUTHENTICATION_TYPE;

import io.pixstack.api.Message;
import io.pixstack.api.config.RoutingKey;
import io.pixstack.api.util.Text;
import io.pixstack.ip.routing.KeyedDigest;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;

/** A packet's authentication: none, a password, or a numbered digest (appendix D, and RFC 5709). */
public final class Signature {
    private static final int NONE = 0;
    private static final int PASSWORD = 1;
    private static final int DIGEST = 2;
    private static final int PASSWORD_LENGTH = 8;
    private static final int KEY_ID = AUTHENTICATION + 2;
    private static final int DIGEST_LENGTH = AUTHENTICATION + 3;
    private static final int NUMBER = AUTHENTICATION + 4;

    private Signature() {}

    public static int overhead(List<RoutingKey> keys) {
        return keys.isEmpty() ? 0 : KeyedDigest.length(keys.get(0).algorithm());
    }

    /** Completes a packet, with the first key if there is one. */
    public static Message sign(Message packet, List<RoutingKey> keys, IntSupplier numbers) {
        if (overhead(keys) == 0) {
            if (!keys.isEmpty()) {
                packet.setU16(AUTHENTICATION_TYPE, PASSWORD).setBytes(AUTHENTICATION, password(keys.get(0)));
            }
            return packet.setU16(PacketFormat.CHECKSUM, PacketFormat.checksum(packet));
        }
        RoutingKey key = keys.get(0);
        packet.setU16(AUTHENTICATION_TYPE, DIGEST)
                .setU8(KEY_ID, key.id())
                .setU8(DIGEST_LENGTH, KeyedDigest.length(key.algorithm()))
                .setInt(NUMBER, numbers.getAsInt());
        return packet.append(KeyedDigest.of(key, packet.toBytes()));
    }

    public static boolean isAccepted(Message packet, List<RoutingKey> keys) {
        return keys.isEmpty()
                ? packet.getU16(AUTHENTICATION_TYPE) == NONE
                : keys.stream().anyMatch(key -> isSignedWith(key, packet));
    }

    public static boolean isNumbered(Message packet) {
        return packet.getU16(AUTHENTICATION_TYPE) == DIGEST;
    }

    public static long number(Message packet) {
        return Integer.toUnsignedLong(packet.getInt(NUMBER));
    }

    /** Returns part of an accepted packet's digest. */
    public static long fingerprint(Message packet) {
        return packet.getLong(PacketFormat.length(packet));
    }

    /** Describes how a packet is authenticated, without revealing any secret. */
    public static String describe(Message packet) {
        return switch (packet.getU16(AUTHENTICATION_TYPE)) {
            case NONE -> "no authentication";
            case PASSWORD -> "a password";
            case DIGEST -> digestName(packet.getU8(DIGEST_LENGTH)) + " with key id " + packet.getU8(KEY_ID);
            default -> "an unknown authentication";
        };
    }

    public static String describe(List<RoutingKey> keys) {
        return keys.isEmpty()
                ? "no authentication"
                : keys.stream()
                        .map(key -> isPassword(key)
                                ? "a password"
                                : Text.word(key.algorithm()) + " with key id " + key.id())
                        .collect(Collectors.joining(" or "));
    }

    private static String digestName(int length) {
        return Arrays.stream(RoutingKey.Algorithm.values())
                .filter(algorithm -> length > 0 && KeyedDigest.length(algorithm) == length)
                .map(Text::word)
                .findFirst()
                .orElse("another digest");
    }

    private static boolean isSignedWith(RoutingKey key, Message packet) {
        if (isPassword(key)) {
            return packet.getU16(AUTHENTICATION_TYPE) == PASSWORD
                    && MessageDigest.isEqual(password(key), packet.getBytes(AUTHENTICATION, PASSWORD_LENGTH));
        }
        int signed = PacketFormat.length(packet);
        int length = KeyedDigest.length(key.algorithm());
        return isNumbered(packet)
                && packet.getU8(KEY_ID) == key.id()
                && packet.getU8(DIGEST_LENGTH) == length
                && signed + length <= packet.length()
                && MessageDigest.isEqual(
                        KeyedDigest.of(key, packet.getBytes(0, signed)), packet.getBytes(signed, length));
    }

    private static boolean isPassword(RoutingKey key) {
        return key.algorithm() == RoutingKey.Algorithm.PASSWORD;
    }

    private static byte[] password(RoutingKey key) {
        return Arrays.copyOf(key.secret().bytes(), PASSWORD_LENGTH);
    }
}
