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
    private static final int MOST_CHANNELS = 3;
    private static final int MOST_WAITING = 32;
    private static final int TRIES = 5;

    /** A handshake that we have started. With a channel, it waits only to hear that the peer has that too. */
    private static final class Call {
        final int id;
        final byte[] ephemeral;
        final Destination peer;
        Message last;

        @Nullable
        Channel channel;

        int tries;

        Call(int id, byte[] ephemeral, Message first, Destination peer) {
            this.id = id;
            this.ephemeral = ephemeral;
            this.last = first;
            this.peer = peer;
        }
    }

    final KeyAddress address;

    private final Core core;
    private final Sessions sessions;

    /** Those that the peer is known to have, newest first. When both ends call at once there are two. */
    private final Deque<Channel> channels = new ArrayDeque<>();

    private final Deque<Message> waiting = new ArrayDeque<>();
    private final Timer retry;
    private final Timer expiry;
    private @Nullable Call call;

    Peer(Core core, KeyAddress address) {
        this.core = core;
        this.sessions = core.sessions;
        this.address = address;
        retry = core.context.timer(this::transmitCall);
        expiry = core.context.timer(this::closeChannels);
    }

    Optional<Duration> age() {
        return Optional.ofNullable(channels.peekFirst())
                .map(channel -> Duration.ofNanos(core.context.nanoTime() - channel.openedAt));
    }

    boolean isCalling() {
        return call != null;
    }

    @Nullable
    Channel channel(int id) {
        for (Channel channel : channels) {
            if (channel.id == id) {
                return core.context.nanoTime() - channel.openedAt < RECEIVING_LIFE.toNanos() ? channel : null;
            }
        }
        return call != null && call.id == id ? call.channel : null;
    }

    void send(Destination to, Message message) {
        Channel channel = channels.peekFirst();
        if (channel != null
                && channel.peerNonce == to.newest.nonce()
                && core.context.nanoTime() - channel.openedAt < SENDING_LIFE) {
            transmit(channel, message);
        } else if (waiting.size() >= MOST_WAITING || !sessions.reserve(message.length())) {
            core.drops.drop(Fault.QUEUE_FULL, message);
        } else {
            waiting.add(message.copy());
            start(to);
        }
    }

    void receive(Channel channel, Message sealed) {
        if (channel.isReplay(sealed)) {
            core.drops.drop(Fault.REPLAY, sealed);
            return;
        }
        Message message = channel.decrypt(sealed);
        if (message == null) {
            core.drops.drop(Fault.BAD_CIPHERTEXT, sealed);
            return;
        }
        if (call != null && channel.equals(call.channel)) {
            call.channel = null;
            hangUp();
            open(channel);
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
        Call ours = call;
        if (ours == null || ours.id != id || ours.channel != null) {
            core.drops.drop(Fault.REPLAY, second);
            return;
        }
        sessions.noise
                .finishAsInitiator(from, id, ours.ephemeral, second.toBytes())
                .ifPresentOrElse(
                        done -> {
                            ours.channel = sessions.newChannel(from, id, done.ciphers());
                            ours.last = done.third();
                            ours.tries = 0;
                            transmitCall();
                        },
                        () -> core.drops.drop(Fault.BAD_HANDSHAKE, second));
    }

    /** Takes a session that the peer has started. */
    void called(Channel channel) {
        confirm(channel);
        open(channel);
    }

    void confirm(Channel channel) {
        transmit(channel, Message.allocate(DataFormat.PORT_LENGTH).setU16(0, Services.CONFIRMATION));
    }

    void close() {
        giveUp();
        closeChannels();
    }

    private void start(Destination peer) {
        if (call == null) {
            int id = core.context.secureRandom().nextInt();
            byte[] ephemeral = sessions.noise.newKey();
            call = new Call(id, ephemeral, sessions.noise.first(peer, id, ephemeral), peer);
            transmitCall();
        }
    }

    private void transmitCall() {
        Call ours = requireNonNull(call);
        if (ours.tries == TRIES) {
            giveUp();
        } else {
            Duration wait = ours.peer.roundTrip().multipliedBy(1L << Math.min(2, ours.tries++));
            retry.start(wait.plus(Durations.upTo(wait.dividedBy(4), core.context.random())));
            sessions.transmit(
                    ours.channel == null ? DataFormat.FIRST : DataFormat.THIRD, address, ours.id, ours.last.copy());
        }
    }

    private void open(Channel channel) {
        channels.addFirst(channel);
        if (channels.size() > MOST_CHANNELS) {
            channels.removeLast().close();
        }
        expiry.start(RECEIVING_LIFE);
        release(message -> transmit(channel, message));
    }

    private void giveUp() {
        hangUp();
        release(message -> core.drops.drop(Fault.NO_HANDSHAKE, message));
    }

    private void hangUp() {
        if (call != null) {
            Arrays.fill(call.ephemeral, (byte) 0);
            Optional.ofNullable(call.channel).ifPresent(Channel::close);
        }
        call = null;
        retry.cancel();
    }

    private void release(Consumer<Message> fate) {
        for (Message message = waiting.poll(); message != null; message = waiting.poll()) {
            sessions.reserve(-message.length());
            fate.accept(message);
        }
    }

    private void closeChannels() {
        expiry.cancel();
        channels.forEach(Channel::close);
        channels.clear();
    }

    private void transmit(Channel channel, Message message) {
        sessions.transmit(DataFormat.ENCRYPTED, address, channel.id, channel.encrypt(message));
    }
}
