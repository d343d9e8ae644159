package io.pixstack.keynet;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.util.Durations;
import io.pixstack.keynet.internal.DataFormat;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The sessions with one node, the messages that wait for one, and the initiator's side of the handshake. */
final class Peer {
    private static final long SENDING_LIFE = Duration.ofHours(1).toNanos();
    private static final Duration RECEIVING_LIFE = Duration.ofHours(2);
    private static final int MAX_SESSIONS = 3;
    private static final int MAX_WAITING = 32;
    private static final int TRIES = 5;

    /** A handshake that we have started. Once it has keys, it waits only to hear that the peer has them too. */
    private static final class Handshake {
        final int id;
        final byte[] ephemeral;
        final Destination peer;
        Message last;

        @Nullable
        SessionKeys keys;

        int tries;

        Handshake(int id, byte[] ephemeral, Message first, Destination peer) {
            this.id = id;
            this.ephemeral = ephemeral;
            this.last = first;
            this.peer = peer;
        }
    }

    final KeyAddress address;

    private final Core core;
    private final Sessions sessions;

    /** The sessions that the peer is known to have, newest first. There are two if both ends start at once. */
    private final Deque<SessionKeys> sessionKeys = new ArrayDeque<>();

    private final Deque<Message> waiting = new ArrayDeque<>();
    private final Timer retry;
    private final Timer expiry;
    private @Nullable Handshake handshake;

    Peer(Core core, KeyAddress address) {
        this.core = core;
        this.sessions = core.sessions;
        this.address = address;
        retry = core.context.timer(this::transmitHandshake);
        expiry = core.context.timer(this::closeKeys);
    }

    Optional<Duration> age() {
        return Optional.ofNullable(sessionKeys.peekFirst())
                .map(keys -> Duration.ofNanos(core.context.nanoTime() - keys.openedAt));
    }

    boolean isHandshaking() {
        return handshake != null;
    }

    @Nullable
    SessionKeys keys(int id) {
        for (SessionKeys keys : sessionKeys) {
            if (keys.id == id) {
                return core.context.nanoTime() - keys.openedAt < RECEIVING_LIFE.toNanos() ? keys : null;
            }
        }
        return handshake != null && handshake.id == id ? handshake.keys : null;
    }

    void send(Destination to, Message message) {
        SessionKeys keys = sessionKeys.peekFirst();
        if (keys != null
                && keys.peerNonce == to.newest.nonce()
                && core.context.nanoTime() - keys.openedAt < SENDING_LIFE) {
            transmit(keys, message);
        } else if (waiting.size() >= MAX_WAITING || !sessions.reserve(message.length())) {
            core.drops.drop(Fault.QUEUE_FULL, message);
        } else {
            waiting.add(message.copy());
            start(to);
        }
    }

    void receive(SessionKeys keys, Message sealed) {
        if (keys.isReplay(sealed)) {
            core.drops.drop(Fault.REPLAY, sealed);
            return;
        }
        Message message = keys.decrypt(sealed);
        if (message == null) {
            core.drops.drop(Fault.BAD_CIPHERTEXT, sealed);
            return;
        }
        if (handshake != null && keys.equals(handshake.keys)) {
            handshake.keys = null;
            endHandshake();
            open(keys);
        }
        core.delivery.receive(address, Protection.ENCRYPTED, message);
    }

    /** Offers a new session to a peer that is using one that we do not have. */
    void reopen(Destination peer) {
        if (age().map(age -> age.compareTo(peer.roundTrip().multipliedBy(4)) > 0)
                .orElse(true)) {
            start(peer);
        }
    }

    void answered(Destination from, int id, Message second) {
        Handshake ours = handshake;
        if (ours == null || ours.id != id || ours.keys != null) {
            core.drops.drop(Fault.REPLAY, second);
            return;
        }
        sessions.noise
                .finishAsInitiator(from, id, ours.ephemeral, second.toBytes())
                .ifPresentOrElse(
                        done -> {
                            ours.keys = sessions.newKeys(from, id, done.ciphers());
                            ours.last = done.third();
                            ours.tries = 0;
                            transmitHandshake();
                        },
                        () -> core.drops.drop(Fault.BAD_HANDSHAKE, second));
    }

    /** Takes a session that the peer has started. */
    void accepted(SessionKeys keys) {
        confirm(keys);
        open(keys);
    }

    void confirm(SessionKeys keys) {
        transmit(keys, Message.allocate(DataFormat.PORT_LENGTH).setU16(0, Services.CONFIRMATION));
    }

    void close() {
        giveUp();
        closeKeys();
    }

    private void start(Destination peer) {
        if (handshake == null) {
            int id = core.context.secureRandom().nextInt();
            byte[] ephemeral = sessions.noise.newKey();
            handshake = new Handshake(id, ephemeral, sessions.noise.first(peer, id, ephemeral), peer);
            transmitHandshake();
        }
    }

    private void transmitHandshake() {
        Handshake ours = requireNonNull(handshake);
        if (ours.tries == TRIES) {
            giveUp();
        } else {
            Duration wait = ours.peer.roundTrip().multipliedBy(1L << Math.min(2, ours.tries++));
            retry.start(wait.plus(Durations.upTo(wait.dividedBy(4), core.context.random())));
            sessions.transmit(
                    ours.keys == null ? DataFormat.FIRST : DataFormat.THIRD, address, ours.id, ours.last.copy());
        }
    }

    private void open(SessionKeys keys) {
        sessionKeys.addFirst(keys);
        if (sessionKeys.size() > MAX_SESSIONS) {
            sessionKeys.removeLast().close();
        }
        expiry.start(RECEIVING_LIFE);
        release(message -> transmit(keys, message));
    }

    private void giveUp() {
        endHandshake();
        release(message -> core.drops.drop(Fault.NO_HANDSHAKE, message));
    }

    private void endHandshake() {
        if (handshake != null) {
            Arrays.fill(handshake.ephemeral, (byte) 0);
            Optional.ofNullable(handshake.keys).ifPresent(SessionKeys::close);
        }
        handshake = null;
        retry.cancel();
    }

    private void release(Consumer<Message> fate) {
        for (Message message = waiting.poll(); message != null; message = waiting.poll()) {
            sessions.reserve(-message.length());
            fate.accept(message);
        }
    }

    private void closeKeys() {
        expiry.cancel();
        sessionKeys.forEach(SessionKeys::close);
        sessionKeys.clear();
    }

    private void transmit(SessionKeys keys, Message message) {
        sessions.transmit(DataFormat.ENCRYPTED, address, keys.id, keys.encrypt(message));
    }
}
