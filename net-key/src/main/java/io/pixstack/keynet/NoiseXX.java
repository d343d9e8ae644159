package io.pixstack.keynet;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.southernstorm.noise.protocol.CipherStatePair;
import com.southernstorm.noise.protocol.HandshakeState;
import io.pixstack.api.Message;
import io.pixstack.keynet.internal.DataFormat;
import java.nio.ByteBuffer;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Optional;
import javax.crypto.BadPaddingException;
import javax.crypto.ShortBufferException;
import org.jspecify.annotations.Nullable;

/**
 * The three messages of Noise XX. Each side's payload is its identity's signature on its static key.
 *
 * <p>One bad message ruins the library's handshake state, so a forger could end any handshake. Each step therefore
 * rebuilds the state from the ephemeral key and the messages so far, which give the same bytes every time.
 */
final class NoiseXX {
    /** The keys of a session, and the initiator's last message. */
    record Done(CipherStatePair ciphers, Message third) {}

    private static final String NAME = "Noise_XX_25519_ChaChaPoly_SHA256";
    private static final int KEY_LENGTH = 32;

    private final Identity identity;
    private final SecureRandom random;
    private final byte[] staticKey;
    private byte @Nullable [] proof;

    NoiseXX(Identity identity, SecureRandom random) {
        this.identity = identity;
        this.random = random;
        staticKey = newKey();
    }

    byte[] newKey() {
        byte[] key = new byte[KEY_LENGTH];
        random.nextBytes(key);
        return key;
    }

    Message first(Destination peer, int id, byte[] ephemeral) {
        HandshakeState state = start(HandshakeState.INITIATOR, peer, id, ephemeral);
        try {
            return write(state, new byte[0]);
        } finally {
            state.destroy();
        }
    }

    Optional<Message> second(Destination peer, int id, byte[] ephemeral, byte[] first) {
        HandshakeState state = start(HandshakeState.RESPONDER, peer, id, ephemeral);
        try {
            return read(state, first).map(empty -> write(state, proof(state)));
        } finally {
            state.destroy();
        }
    }

    Optional<Done> finishAsInitiator(Destination peer, int id, byte[] ephemeral, byte[] second) {
        HandshakeState state = start(HandshakeState.INITIATOR, peer, id, ephemeral);
        try {
            write(state, new byte[0]);
            return read(state, second)
                    .filter(theirs -> proves(peer, state, theirs))
                    .map(theirs -> {
                        Message third = write(state, proof(state));
                        return new Done(state.split(), third);
                    });
        } finally {
            state.destroy();
        }
    }

    Optional<CipherStatePair> finishAsResponder(
            Destination peer, int id, byte[] ephemeral, byte[] first, byte[] third) {
        HandshakeState state = start(HandshakeState.RESPONDER, peer, id, ephemeral);
        try {
            return read(state, first)
                    .map(empty -> write(state, proof(state)))
                    .flatMap(second -> read(state, third))
                    .filter(theirs -> proves(peer, state, theirs))
                    .map(theirs -> state.split());
        } finally {
            state.destroy();
        }
    }

    private HandshakeState start(int role, Destination peer, int id, byte[] ephemeral) {
        boolean initiator = role == HandshakeState.INITIATOR;
        byte[] prologue = Message.of("pixstack keynet 1".getBytes(US_ASCII))
                .append((initiator ? identity.address : peer.address).toBytes())
                .append((initiator ? peer.address : identity.address).toBytes())
                .append(ByteBuffer.allocate(Integer.BYTES).putInt(id).array())
                .toBytes();
        try {
            HandshakeState state = new HandshakeState(NAME, role);
            state.setPrologue(prologue, 0, prologue.length);
            state.getLocalKeyPair().setPrivateKey(staticKey, 0);
            // A "fixed" key is the library's only way to take randomness from its caller. Each handshake still has a
            // new key.
            state.getFixedEphemeralKey().setPrivateKey(ephemeral, 0);
            state.start();
            return state;
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("noise-java lacks " + NAME, e);
        }
    }

    private byte[] proof(HandshakeState state) {
        if (proof == null) {
            byte[] key = new byte[KEY_LENGTH];
            state.getLocalKeyPair().getPublicKey(key, 0);
            proof = identity.sign(Identity.Purpose.NOISE_KEY, key);
        }
        return proof;
    }

    private static boolean proves(Destination peer, HandshakeState state, byte[] signature) {
        byte[] key = new byte[KEY_LENGTH];
        state.getRemotePublicKey().getPublicKey(key, 0);
        return Identity.verify(peer.newest.key(), Identity.Purpose.NOISE_KEY, key, signature);
    }

    private static Message write(HandshakeState state, byte[] payload) {
        byte[] message = new byte[DataFormat.LONGEST_HANDSHAKE];
        try {
            int length = state.writeMessage(message, 0, payload, 0, payload.length);
            return Message.of(message).truncate(length);
        } catch (ShortBufferException e) {
            throw new IllegalStateException("a handshake message has outgrown its buffer", e);
        }
    }

    private static Optional<byte[]> read(HandshakeState state, byte[] message) {
        byte[] payload = new byte[message.length];
        try {
            return Optional.of(Arrays.copyOf(payload, state.readMessage(message, 0, message.length, payload, 0)));
        } catch (ShortBufferException | BadPaddingException e) {
            return Optional.empty();
        }
    }
}
