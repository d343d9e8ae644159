package io.pixstack.messages.internal;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import java.util.Map;

/** Passes each round of a bulletin on to the node's other interfaces, once. Within a mesh, the mesh floods it. */
final class BulletinRelay {
    private static final int MAX_REMEMBERED = 1024;

    private record Round(MessageId id, int round) {}

    private final Links links;
    private final Map<Round, Boolean> relayed = new RecentMap<>(() -> MAX_REMEMBERED);
    private final RateLimit toSlowLinks;
    private final DropReason rateLimited;

    BulletinRelay(Context context, Links links) {
        this.links = links;
        toSlowLinks = new RateLimit(context, Duration.ofMinutes(1), 5);
        rateLimited = context.dropReason("relay-rate-limit");
    }

    void relay(Arrival arrival, Packet.Bulletin bulletin) {
        Letter letter = bulletin.letter();
        // Each relay takes a minute from its lifetime, so it cannot circle for ever among relays that have forgotten
        // it.
        Duration left = letter.lifetime().minusMinutes(1);
        if (!arrival.broadcast()
                || left.isNegative()
                || relayed.put(new Round(letter.id(), bulletin.round()), true) != null) {
            return;
        }
        Letter aged = new Letter(letter.id(), letter.floor(), left, letter.resumed(), letter.text());
        Packet packet = new Packet(arrival.origin(), Party.NOBODY, new Packet.Bulletin(aged, bulletin.round()));
        links.broadcastWays().forEach((via, way) -> {
            if (via.equals(arrival.ingress())) {
                return;
            }
            Pace pace = Pace.of(way);
            if (!pace.timing().isSlow()
                    || toSlowLinks.tryAcquire(pace.roundTrip().multipliedBy(2))) {
                links.send(way, packet);
            } else {
                rateLimited.count();
            }
        });
    }
}
