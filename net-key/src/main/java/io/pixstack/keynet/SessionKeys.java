package io.pixstack.keynet;

import com.southernstorm.noise.protocol.CipherStatePair;
import io.pixstack.api.Message;
import io.pixstack.api.util.ReplayWindow;
import io.pixstack.keynet.internal.DataFormat;
import javax.crypto.BadPaddingException;
import javax.crypto.ShortBufferException;
import org.jspecify.annotations.Nullable;

/** One pair of session keys. Each message names its nonce, so that loss and reordering do no harm. */
final class SessionKeys {
    final int id;
    final long openedAt;

    /** The nonce in the peer's advertisement when the session opened. It changes when the peer restarts. */
    final int peerNonce;

    private final CipherStatePair ciphers;
    private final ReplayWindow window = new ReplayWindow(0);
    private long nextNonce;

    SessionKeys(int id, CipherStatePair ciphers, long now, int peerNonce) {
        this.id = id;
        this.ciphers = ciphers;
        this.openedAt = now;
        this.peerNonce = peerNonce;
    }

    Message encrypt(Message plain) {
        byte[] sealed = new byte[plain.length() + DataFormat.TAG_LENGTH];
        try {
            ciphers.getSender().setNonce(nextNonce);
            ciphers.getSender().encryptWithAd(null, plain.toBytes(), 0, sealed, 0, plain.length());
        } catch (ShortBufferException e) {
            throw new IllegalStateException("a message has outgrown its buffer", e);
        }
        return Message.of(sealed).copyMarksFrom(plain).push(Long.BYTES).setLong(0, nextNonce++);
    }

    boolean isReplay(Message sealed) {
        return sealed.getLong(0) < 0 || !window.isNew(sealed.getLong(0));
    }

    /** Returns the plain text of a message that has passed {@link #isReplay}, or null if it is not authentic. */
    @Nullable
    Message decrypt(Message sealed) {
        long nonce = sealed.getLong(0);
        byte[] bytes = sealed.getBytes(Long.BYTES, sealed.length() - Long.BYTES);
        byte[] plain = new byte[bytes.length - DataFormat.TAG_LENGTH];
        try {
            ciphers.getReceiver().setNonce(nonce);
            ciphers.getReceiver().decryptWithAd(null, bytes, 0, plain, 0, bytes.length);
        } catch (ShortBufferException | BadPaddingException e) {
            return null;
        }
        window.record(nonce);
        return Message.of(plain).copyMarksFrom(sealed);
    }

    void close() {
        ciphers.destroy();
    }
}
