package io.pixstack.filters;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.Secret;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Adds and checks {@link AuthFilter}'s trailer: padding, flags (1), sender (8), counter (4) and HMAC-SHA-256 (12). */
final class AuthTrailer {
    static final int LENGTH = 25;

    private static final int MAC_LENGTH = 12;
    private static final int GREETING = 0x80;
    private static final int ADDRESSED = 0x40;

    /** Ethernet pads a shorter payload, which would put bytes after the trailer. */
    private static final int LEAST_FRAME = 46;

    private static final int ARP = 0x0806;
    private static final int ARP_SENDER = 8;

    private final List<Mac> keys;
    private final AddressWriter addresses;
    private final AuthPeers senders;
    private final boolean relative;
    private final int addressLength;

    AuthTrailer(Protocol<?> below, List<Secret> secrets, AuthPeers senders) {
        this.senders = senders;
        keys = secrets.stream().map(AuthTrailer::mac).toList();
        addresses = new AddressWriter(below);
        relative = below.xControl(Controls.RELATIVE_ADDRESSES).orElse(false);
        addressLength = below.addressType().length();
    }

    /** Returns whether frames name their addressee by its sender number, since addresses cannot be signed. */
    boolean namesAddressee() {
        return relative;
    }

    Message add(Participants<?> ends, Message message, AuthPeers.Stamp stamp, boolean greeting) {
        boolean addressed = relative && ends.remote().isUnicast();
        int padding = Math.max(0, LEAST_FRAME - LENGTH - message.length());
        int at = message.length() + padding;
        message.append(padding + LENGTH - MAC_LENGTH)
                .setU8(at, padding | (greeting ? GREETING : 0) | (addressed ? ADDRESSED : 0))
                .setLong(at + 1, stamp.sender())
                .setInt(at + 9, (int) stamp.counter());
        return message.append(digest(
                keys.get(0),
                ends.local(),
                ends.remote(),
                ends.number(),
                addressed ? senders.numberAt(ends.remote()) : 0,
                message.toBytes()));
    }

    boolean isAuthentic(Participants<?> ends, Message message) {
        if (message.length() < LENGTH || padding(message) > message.length() - LENGTH) {
            return false;
        }
        int signed = message.length() - MAC_LENGTH;
        long addressee = (message.getU8(message.length() - LENGTH) & ADDRESSED) == 0 ? 0 : senders.own();
        byte[] theirs = message.getBytes(signed, MAC_LENGTH);
        return keys.stream()
                .anyMatch(key -> MessageDigest.isEqual(
                        theirs,
                        digest(
                                key,
                                ends.remote(),
                                ends.local(),
                                ends.number(),
                                addressee,
                                message.getBytes(0, signed))));
    }

    static AuthPeers.Stamp stamp(Message authentic) {
        int at = authentic.length() - LENGTH;
        return new AuthPeers.Stamp(authentic.getLong(at + 1), Integer.toUnsignedLong(authentic.getInt(at + 9)));
    }

    static boolean isGreeting(Message authentic) {
        return (authentic.getU8(authentic.length() - LENGTH) & GREETING) != 0;
    }

    static void remove(Message authentic) {
        authentic.truncate(authentic.length() - LENGTH - padding(authentic));
    }

    private static int padding(Message message) {
        return message.getU8(message.length() - LENGTH) & ~(GREETING | ADDRESSED);
    }

    /** It covers the link's header too, so that a frame cannot be turned to another station or protocol. */
    private byte[] digest(Mac key, Address source, Address destination, int number, long addressee, byte[] signed) {
        key.update(ByteBuffer.allocate(Integer.BYTES + Long.BYTES)
                .putInt(number)
                .putLong(addressee)
                .array());
        if (!relative) {
            key.update(addresses.bytes(source));
            key.update(addresses.bytes(destination));
        } else if (number == ARP && signed.length >= ARP_SENDER + addressLength) {
            Arrays.fill(signed, ARP_SENDER, ARP_SENDER + addressLength, (byte) 0);
        }
        return Arrays.copyOf(key.doFinal(signed), MAC_LENGTH);
    }

    private static Mac mac(Secret secret) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.bytes(), mac.getAlgorithm()));
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks HMAC-SHA-256", e);
        }
    }
}
