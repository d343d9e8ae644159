package io.pixstack.keynet;

import static java.util.Objects.requireNonNull;

import com.southernstorm.noise.protocol.CipherStatePair;
import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.api.util.RateLimit;
import io.pixstack.keynet.internal.DataFormat;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The encrypted sessions with all peers, and the responder's side of the handshake. */
final class Sessions {
    private static final int MOST_PEERS = 1024;
    private static final int MOST_HALF_OPEN = 256;
    private static final int MOST_WAITING_BYTES = 1 << 20;

    private record Caller(KeyAddress address, int id) {}

    /** A handshake whose first message we have answered. Nothing has yet proved who sent it. */
    @SuppressWarnings("ArrayRecordComponent") // it is never compared, and its key must be wiped
    private record HalfOpen(byte[] ephemeral, Message first, Message second) {}

    final NoiseXX noise;

    private final Core core;
    private final Map<KeyAddress, Peer> peers = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Caller, HalfOpen> halfOpen = new LinkedHashMap<>();
    private final RateLimit handshakes;
    private final Counter opened;
    private int waitingBytes;

    Sessions(Core core) {
        this.core = core;
        noise = new NoiseXX(core.identity, core.context.secureRandom());
        handshakes = new RateLimit(core.context, Duration.ofMillis(25), 100);
        opened = core.context.counter("sessions-opened");
    }

    Collection<Peer> peers() {
        return peers.values();
    }

    void send(Destination to, Message message) {
        peer(to.address).send(to, message);
    }

    void receive(Destination from, int type, Message message) {
        int id = message.getInt(0);
        message.pop(Integer.BYTES);
        Peer peer = peers.get(from.address);
        Channel channel = peer == null ? null : peer.channel(id);
        if (type == DataFormat.ENCRYPTED && peer != null && channel != null) {
            peer.receive(channel, message);
        } else if (!handshakes.tryAcquire()) {
            core.drops.drop(Fault.RATE_LIMIT, message);
        } else if (type == DataFormat.ENCRYPTED) {
            core.drops.drop(Fault.UNKNOWN_SESSION, message);
            // The sender cannot know that we have forgotten the session, until we offer it another.
            peer(from.address).reopen(from);
        } else if (type == DataFormat.SECOND && peer != null) {
            peer.answered(from, id, message);
        } else if (type == DataFormat.THIRD && peer != null && channel != null) {
            peer.confirm(channel);
        } else if (type == DataFormat.SECOND || channel != null) {
            core.drops.drop(Fault.REPLAY, message);
        } else if (type == DataFormat.FIRST) {
            respond(from, id, message);
        } else {
            complete(from, id, message);
        }
    }

    void transmit(int type, KeyAddress to, int id, Message body) {
        core.forwarder.originate(type, to, body.push(Integer.BYTES).setInt(0, id));
    }

    Channel newChannel(Destination peer, int id, CipherStatePair ciphers) {
        opened.increment();
        return new Channel(id, ciphers, core.context.nanoTime(), peer.newest.nonce());
    }

    /** Takes room for messages that wait for a handshake, or with a negative count gives it back. */
    boolean reserve(int bytes) {
        boolean fits = waitingBytes + bytes <= MOST_WAITING_BYTES;
        waitingBytes += fits ? bytes : 0;
        return fits;
    }

    void close() {
        peers.values().forEach(Peer::close);
        peers.clear();
        halfOpen.clear();
    }

    private void respond(Destination from, int id, Message first) {
        Caller caller = new Caller(from.address, id);
        HalfOpen known = halfOpen.get(caller);
        if (known == null || !Arrays.equals(known.first().toBytes(), first.toBytes())) {
            byte[] ephemeral = noise.newKey();
            known = noise.second(from, id, ephemeral, first.toBytes())
                    .map(second -> new HalfOpen(ephemeral, first.copy(), second))
                    .orElse(null);
            if (known == null) {
                core.drops.drop(Fault.BAD_HANDSHAKE, first);
                return;
            }
            halfOpen.put(caller, known);
            if (halfOpen.size() > MOST_HALF_OPEN) {
                halfOpen.remove(halfOpen.keySet().iterator().next());
            }
        }
        transmit(DataFormat.SECOND, from.address, id, known.second().copy());
    }

    private void complete(Destination from, int id, Message third) {
        Caller caller = new Caller(from.address, id);
        Optional<CipherStatePair> ciphers = Optional.ofNullable(halfOpen.get(caller))
                .flatMap(known -> noise.finishAsResponder(
                        from, id, known.ephemeral(), known.first().toBytes(), third.toBytes()));
        if (ciphers.isEmpty()) {
            core.drops.drop(Fault.BAD_HANDSHAKE, third);
        } else {
            Arrays.fill(requireNonNull(halfOpen.remove(caller)).ephemeral(), (byte) 0);
            peer(from.address).called(newChannel(from, id, ciphers.get()));
        }
    }

    private Peer peer(KeyAddress address) {
        if (!peers.containsKey(address) && peers.size() >= MOST_PEERS) {
            requireNonNull(peers.remove(peers.keySet().iterator().next())).close();
        }
        return peers.computeIfAbsent(address, unused -> new Peer(core, address));
    }
}
