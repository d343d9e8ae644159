package io.pixstack.rip;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.RoutingKey;
import io.pixstack.api.util.RateLimit;
import io.pixstack.ip.routing.SequenceHistory;
import io.pixstack.ip.routing.SequenceNumbers;
import io.pixstack.rip.internal.AuthenticationFormat;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Signs and checks the messages of one interface. The first of its keys signs, and any is accepted. */
final class Authenticator {
    private static final int MAX_SENDERS = 1024;

    private record Sender(IPv4Address address, int keyId) {}

    private static final class History {
        final SequenceHistory numbers = new SequenceHistory();
        long heardAt;
    }

    private final Context context;
    private final List<RoutingKey> keys;
    private final SequenceNumbers sequence;
    private final Duration memory;
    private final Map<Sender, History> senders = new HashMap<>();
    private final RateLimit warnings;
    private final RateLimit replayWarnings;
    private final DropReason refused;
    private final DropReason replayed;

    Authenticator(Context context, List<RoutingKey> keys, SequenceNumbers sequence, Duration memory) {
        this.context = context;
        this.keys = keys;
        this.sequence = sequence;
        this.memory = memory;
        this.warnings = new RateLimit(context, Duration.ofHours(1), 1);
        this.replayWarnings = new RateLimit(context, Duration.ofHours(1), 1);
        this.refused = context.dropReason("bad-authentication");
        this.replayed = context.dropReason("replay");
    }

    /** Returns how many bytes {@link #sign} adds. */
    int overhead() {
        return keys.isEmpty() ? 0 : AuthenticationFormat.overhead(keys.get(0));
    }

    boolean numbersMessages() {
        return !keys.isEmpty() && keys.get(0).algorithm() != RoutingKey.Algorithm.PASSWORD;
    }

    Message sign(Message message) {
        if (keys.isEmpty()) {
            return message;
        }
        return AuthenticationFormat.sign(message, keys.get(0), numbersMessages() ? sequence.next() : 0);
    }

    /** Returns whether a message is authentic. If so, its authentication is stripped from it. */
    boolean accept(IPv4Address from, Message message) {
        if (keys.isEmpty()) {
            return true;
        }
        Optional<RoutingKey> key = keys.stream()
                .filter(each -> AuthenticationFormat.isSignedWith(each, message))
                .findFirst();
        if (key.isEmpty()) {
            refused.count();
            // FRR sends its requests unsigned, so those are no sign of trouble.
            if (AuthenticationFormat.isResponse(message) && warnings.tryAcquire()) {
                context.warn(
                        "refused routes from {}, which came with {}; give both routers the same algorithm, id and key",
                        from,
                        AuthenticationFormat.describe(message));
            }
            return false;
        }
        // BIRD numbers its requests 0. A replayed request only fetches what is multicast anyway.
        boolean numbered =
                key.get().algorithm() != RoutingKey.Algorithm.PASSWORD && AuthenticationFormat.isResponse(message);
        if (numbered && !isNew(new Sender(from, key.get().id()), message)) {
            replayed.count();
            if (replayWarnings.tryAcquire()) {
                context.warn(
                        "refused routes from {}, whose {} are not new; if rip.replay keeps rising and that"
                                + " router has not just restarted, someone is replaying them",
                        from,
                        AuthenticationFormat.describe(message));
            }
            return false;
        }
        AuthenticationFormat.strip(message);
        return true;
    }

    private boolean isNew(Sender sender, Message message) {
        long now = context.nanoTime();
        long number = AuthenticationFormat.sequence(message);
        long digest = message.getLong(message.length() - Long.BYTES);
        // A sender whose routes have expired may have restarted from zero (RFC 4822, section 2.3.2).
        senders.values().removeIf(old -> now - old.heardAt > memory.toNanos());
        if (senders.size() >= MAX_SENDERS && !senders.containsKey(sender)) {
            return false;
        }
        History history = senders.computeIfAbsent(sender, unused -> new History());
        if (!history.numbers.accept(number, digest)) {
            return false;
        }
        history.heardAt = now;
        return true;
    }
}
