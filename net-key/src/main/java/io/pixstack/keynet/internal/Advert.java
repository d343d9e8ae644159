package io.pixstack.keynet.internal;

import io.pixstack.api.Message;
import io.pixstack.keynet.KeyAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a node signs about itself. It is a value: two are equal if their bytes are. */
public final class Advert {
    public static final int SIGNATURE_LENGTH = 64;

    private static final int NUMBER = 32;
    private static final int LIFETIME = 36;
    private static final int AIRTIME = 40;
    private static final int NONCE = 42;
    private static final int SIGNATURE = 46;

    static final int LENGTH = SIGNATURE + SIGNATURE_LENGTH;

    private final byte[] bytes;
    private final KeyAddress address;

    /** Makes an advertisement that has yet to be signed. */
    public Advert(byte[] key, int number, int lifetimeSeconds, int airtimeMillis, int nonce) {
        this(ByteBuffer.allocate(LENGTH)
                .put(key)
                .putInt(number)
                .putInt(lifetimeSeconds)
                .putShort((short) airtimeMillis)
                .putInt(nonce)
                .array());
    }

    Advert(byte[] bytes) {
        this.bytes = bytes;
        address = KeyAddress.of(key());
    }

    public Advert withSignature(byte[] signature) {
        return new Advert(
                ByteBuffer.allocate(LENGTH).put(signedPart()).put(signature).array());
    }

    public KeyAddress address() {
        return address;
    }

    public byte[] key() {
        return Arrays.copyOf(bytes, NUMBER);
    }

    public int number() {
        return ByteBuffer.wrap(bytes).getInt(NUMBER);
    }

    public int lifetimeSeconds() {
        return ByteBuffer.wrap(bytes).getInt(LIFETIME);
    }

    /** Returns how long an advertisement takes on the node's slowest link. */
    public int airtimeMillis() {
        return ByteBuffer.wrap(bytes).getChar(AIRTIME);
    }

    /** Returns a random value that the node changes whenever it forgets which messages it has received. */
    public int nonce() {
        return ByteBuffer.wrap(bytes).getInt(NONCE);
    }

    public byte[] signedPart() {
        return Arrays.copyOf(bytes, SIGNATURE);
    }

    public byte[] signature() {
        return Arrays.copyOfRange(bytes, SIGNATURE, LENGTH);
    }

    void write(Message to, int at) {
        to.setBytes(at, bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Advert that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }
}
