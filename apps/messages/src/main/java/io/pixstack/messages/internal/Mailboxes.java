package io.pixstack.messages.internal;

import io.pixstack.api.Timer;
import io.pixstack.api.station.Station;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Chooses among the stations that hold mail for others, and tells them that this one is on. */
final class Mailboxes {
    private static final int MAX_MAILBOXES = 16;
    private static final Duration GREETING_INTERVAL = Duration.ofHours(1);

    private final Parts parts;
    private final Optional<Party> named;
    private final Map<String, Long> failures = new RecentMap<>(() -> MAX_MAILBOXES);
    private final Map<String, RateLimit> greetings = new RecentMap<>(() -> MAX_MAILBOXES);
    private final Set<Party> toGreet = new LinkedHashSet<>();
    private final Timer greeting;
    private long failuresSoFar;

    Mailboxes(Parts parts, Optional<Party> named) {
        this.parts = parts;
        this.named = named;
        greeting = parts.context().timer(this::sendGreetings);
    }

    /** Returns the mailbox for a station's mail: the named one or else the nearest, but those that have failed last. */
    Optional<Party> choose(Party addressee) {
        Stream<Party> offered = parts.links().stations().stream()
                .filter(station -> station.offers(Station.Service.MAILBOX))
                .flatMap(station -> Contacts.partyOf(station).stream());
        return Stream.concat(named.map(parts.contacts()::identify).stream(), offered)
                .filter(mailbox -> !mailbox.is(addressee) && !parts.links().isSelf(mailbox))
                .min(Comparator.comparingLong(mailbox -> failures.getOrDefault(mailbox.toString(), 0L)));
    }

    void failed(Party mailbox) {
        failures.put(mailbox.toString(), ++failuresSoFar);
    }

    void greetNamed() {
        named.ifPresent(this::greet);
    }

    /** Tells a mailbox that this station is on. Without a beacon from here, it would find that out only by trying. */
    void greet(Party mailbox) {
        List<Way> ways = parts.contacts().waysTo(mailbox);
        if (!ways.isEmpty()
                && !parts.links().isSelf(mailbox)
                && toGreet.size() < MAX_MAILBOXES
                && greetings
                        .computeIfAbsent(
                                mailbox.toString(), unused -> new RateLimit(parts.context(), GREETING_INTERVAL, 1))
                        .tryAcquire()) {
            toGreet.add(mailbox);
            if (!greeting.isRunning()) {
                greeting.start(
                        Pace.of(ways.get(0)).scatter(parts.context().random()).multipliedBy(4));
            }
        }
    }

    void close() {
        greeting.cancel();
    }

    private void sendGreetings() {
        toGreet.forEach(
                mailbox -> parts.contacts().waysTo(mailbox).stream().findFirst().ifPresent(way -> parts.links()
                        .send(way, Packet.of(new Packet.Hello()))));
        toGreet.clear();
    }
}
