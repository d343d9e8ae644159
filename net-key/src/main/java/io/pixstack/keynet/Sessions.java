package io.pixstack.keynet;

import static java.util.Objects.requireNonNull;

import com.southernstorm.noise.protocol.CipherStatePair;
import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import io.pixstack.keynet.internal.DataFormat;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The encrypted sessions with all peers, and the responder's side of the handshake. */
final class Sessions {
    private static final int MAX_PEERS = 1024;
    private static final int MAX_HALF_OPEN = 256;
    private static final int MAX_WAITING_BYTES = 1 << 20;

    private record Initiator(KeyAddress address, int id) {}

    /** A handshake whose first message we have answered. Nothing has yet proved who sent it. */
    @SuppressWarnings("ArrayRecordComponent") // it is never compared, and its key must be wiped
    private record HalfOpen(byte[] ephemeral, Message first, Message second) {}

    final NoiseXX noise;

    private final Core core;
    private final Map<KeyAddress, Peer> peers = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Initiator, HalfOpen> halfOpen = RecentMap.byArrival(MAX_HALF_OPEN);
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
        SessionKeys keys = peer == null ? null : peer.keys(id);
        if (type == DataFormat.ENCRYPTED && peer != null && keys != null) {
            peer.receive(keys, message);
        } else if (!handshakes.tryAcquire()) {
            core.drops.drop(Fault.RATE_LIMIT, message);
        } else if (type == DataFormat.ENCRYPTED) {
            core.drops.drop(Fault.UNKNOWN_SESSION, message);
            // The sender cannot know that we have forgotten the session, until we offer it another.
            peer(from.address).reopen(from);
        } else if (type == DataFormat.SECOND && peer != null) {
            peer.answered(from, id, message);
        } else if (type == DataFormat.THIRD && peer != null && keys != null) {
            peer.confirm(keys);
        } else if (type == DataFormat.SECOND || keys != null) {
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

    SessionKeys newKeys(Destination peer, int id, CipherStatePair ciphers) {
        opened.increment();
        return new SessionKeys(id, ciphers, core.context.nanoTime(), peer.newest.nonce());
    }

    /**
     * Reserves room for a message that awaits a handshake, and returns whether it fits. A negative count frees room.
     */
    boolean reserve(int bytes) {
        boolean fits = waitingBytes + bytes <= MAX_WAITING_BYTES;
        waitingBytes += fits ? bytes : 0;
        return fits;
    }

    void close() {
        peers.values().forEach(Peer::close);
        peers.clear();
        halfOpen.clear();
    }

    private void respond(Destination from, int id, Message first) {
        Initiator initiator = new Initiator(from.address, id);
        HalfOpen known = halfOpen.get(initiator);
        if (known == null || !Arrays.equals(known.first().toBytes(), first.toBytes())) {
            byte[] ephemeral = noise.newKey();
            known = noise.second(from, id, ephemeral, first.toBytes())
                    .map(second -> new HalfOpen(ephemeral, first.copy(), second))
                    .orElse(null);
            if (known == null) {
                core.drops.drop(Fault.BAD_HANDSHAKE, first);
                return;
            }
            halfOpen.put(initiator, known);
        }
        transmit(DataFormat.SECOND, from.address, id, known.second().copy());
    }

    private void complete(Destination from, int id, Message third) {
        Initiator initiator = new Initiator(from.address, id);
        Optional<CipherStatePair> ciphers = Optional.ofNullable(halfOpen.get(initiator))
                .flatMap(known -> noise.finishAsResponder(
                        from, id, known.ephemeral(), known.first().toBytes(), third.toBytes()));
        if (ciphers.isEmpty()) {
            core.drops.drop(Fault.BAD_HANDSHAKE, third);
        } else {
            Arrays.fill(requireNonNull(halfOpen.remove(initiator)).ephemeral(), (byte) 0);
            peer(from.address).accepted(newKeys(from, id, ciphers.get()));
        }
    }

    private Peer peer(KeyAddress address) {
        if (!peers.containsKey(address) && peers.size() >= MAX_PEERS) {
            requireNonNull(peers.remove(peers.keySet().iterator().next())).close();
        }
        return peers.computeIfAbsent(address, unused -> new Peer(core, address));
    }
}
