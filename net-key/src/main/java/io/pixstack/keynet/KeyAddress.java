package io.pixstack.keynet;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Locale;

/** The first 16 bytes of the SHA-256 hash of an Ed25519 public key. Its text is Bech32m, which catches typing errors. */
public record KeyAddress(long high, long low) implements Address, Comparable<KeyAddress> {
    public static final AddressType<KeyAddress> TYPE = new AddressType<>("key addresses", 16) {
        @Override
        public KeyAddress read(Message message, int offset) {
            return new KeyAddress(message.getLong(offset), message.getLong(offset + Long.BYTES));
        }

        @Override
        public void write(KeyAddress address, Message message, int offset) {
            message.setLong(offset, address.high).setLong(offset + Long.BYTES, address.low);
        }

        @Override
        public KeyAddress parse(String text) {
            return KeyAddress.parse(text);
        }
    };

    static final String PREFIX = "key";

    /** Returns the address of a public key, given as its 32 bytes. */
    public static KeyAddress of(byte[] publicKey) {
        try {
            return TYPE.read(Message.of(MessageDigest.getInstance("SHA-256").digest(publicKey)), 0);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this JDK lacks SHA-256", e);
        }
    }

    /** Reads the text form, in either letter case. */
    public static KeyAddress parse(String text) {
        return Bech32.decode(PREFIX, text)
                .filter(bytes -> bytes.length == TYPE.length())
                .map(bytes -> TYPE.read(Message.of(bytes), 0))
                .orElseThrow(() -> new BadInputException(Text.quote(text)
                        + (looksLikeOne(text)
                                ? " has a typing error; copy the address again, all 36 characters"
                                : " is not a key address; those start with key1")));
    }

    static boolean looksLikeOne(String text) {
        return text.toLowerCase(Locale.ROOT).startsWith(PREFIX + "1");
    }

    byte[] toBytes() {
        return ByteBuffer.allocate(TYPE.length()).putLong(high).putLong(low).array();
    }

    /** An attacker can choose keys that collide in a hash table, which stays quick only if its keys have an order. */
    @Override
    public int compareTo(KeyAddress other) {
        return high != other.high ? Long.compareUnsigned(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    @Override
    public String toString() {
        return Bech32.encode(PREFIX, toBytes());
    }
}
