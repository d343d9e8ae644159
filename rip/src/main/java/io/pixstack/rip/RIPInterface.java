package io.pixstack.rip;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.StackInterface;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.internal.Durations;
import io.pixstack.api.internal.RateLimit;
import io.pixstack.ip.UDPAddress;
import io.pixstack.rip.Destination.Advert;
import io.pixstack.rip.internal.RIPEntry;
import io.pixstack.rip.internal.RIPMessage;
import io.pixstack.rip.internal.RIPv2Format;
import io.pixstack.rip.internal.WireFormat;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Everything that RIP sends on one interface, while that is up (RFC 2453, sections 3.9.1 and 3.10). */
final class RIPInterface {
    private static final int MOST_ASKERS = 4;

    private final Context context;
    private final StackInterface via;
    private final Settings settings;
    private final Destinations destinations;
    private final Carriage carriage;
    private final WireFormat format;
    private final Authenticator authenticator;
    private final int entriesPerPacket;
    private final Duration packetTime;
    private final boolean unicast;
    private final Map<UDPAddress, Audience> regulars = new LinkedHashMap<>();
    private final Map<UDPAddress, Audience> askers = new LinkedHashMap<>();
    private final RateLimit answers;
    private final Timer periodic;
    private final Counter sent;
    private final DropReason requestRate;

    RIPInterface(
            Context rip,
            StackInterface via,
            Settings settings,
            Destinations destinations,
            Carriage carriage,
            WireFormat format,
            Authenticator authenticator) {
        this.authenticator = authenticator;
        this.context = rip.forInterface(via.name());
        this.via = via;
        this.settings = settings;
        this.destinations = destinations;
        this.carriage = carriage;
        this.format = format;
        int mtu = Controls.frameMtu(via.link()).orElse(Integer.MAX_VALUE);
        // Authentication counts towards the longest message that the dialect allows.
        int room = Math.min(mtu - carriage.overhead(), format.length(format.mostEntries()));
        entriesPerPacket = format.entriesIn(room - authenticator.overhead());
        packetTime = LinkTiming.of(via.link()).transit(carriage.overhead() + format.length(entriesPerPacket));
        answers = new RateLimit(context, Durations.max(Duration.ofMillis(100), packetTime.multipliedBy(5)), 64);
        periodic = context.timer(this::update);
        sent = context.counter("messages-sent");
        requestRate = context.dropReason("request-rate-limit");

        List<IPv4Address> neighbors = settings.neighborsOn(via);
        unicast = !neighbors.isEmpty();
        List<IPv4Address> listeners = unicast ? neighbors : carriage.everyone();
        for (IPv4Address address : settings.isPassive(via) ? List.<IPv4Address>of() : listeners) {
            UDPAddress to = new UDPAddress(address, RIPv2Format.PORT);
            regulars.put(to, audience(to));
            send(to, RIPMessage.WHOLE_TABLE_REQUEST);
        }
        update();
    }

    void changed(IPv4Prefix prefix) {
        regulars.values().forEach(audience -> audience.changed(prefix));
    }

    void ask() {
        regulars.values().forEach(Audience::ask);
    }

    void answer(UDPAddress asker, RIPMessage request) {
        if (settings.isPassive(via)) {
            return;
        }
        askers.values().removeIf(Audience::isIdle);
        if (!answers.tryAcquire()) {
            requestRate.count();
        } else if (request.kind() == RIPMessage.Kind.WHOLE_TABLE_REQUEST) {
            audienceFor(asker)
                    .ifPresentOrElse(audience -> audience.sendAll(destinations.prefixes()), requestRate::count);
        } else if (!request.entries().isEmpty()) {
            // A query is for diagnosis, so it gets the table as it is, with no poisoned reverse.
            send(
                    asker,
                    RIPMessage.response(request.entries().stream()
                            .map(asked -> entry(asked.prefix()))
                            .toList()));
        }
    }

    void sayGoodbye() {
        regulars.values().forEach(audience -> audience.sayGoodbye(destinations.prefixes()));
    }

    void close() {
        periodic.cancel();
        regulars.values().forEach(Audience::close);
        askers.values().forEach(Audience::close);
    }

    private void update() {
        regulars.values().forEach(audience -> audience.sendAll(destinations.prefixes()));
        // The jitter keeps routers out of step. It only shortens, as some timeouts leave no room for a late update.
        periodic.start(settings.update().minus(Durations.upTo(settings.update().dividedBy(10), context.random())));
    }

    private Optional<Audience> audienceFor(UDPAddress asker) {
        if (regulars.containsKey(asker)) {
            return Optional.of(regulars.get(asker));
        }
        Optional<Audience> multicast = regulars.values().stream()
                .filter(everyone -> !unicast && asker.port() == RIPv2Format.PORT)
                .findFirst();
        // A unicast may wait for ARP while a multicast overtakes it, and its lower number then marks it as a replay.
        if (multicast.isPresent() && authenticator.numbersMessages()) {
            return multicast;
        }
        if (askers.size() < MOST_ASKERS || askers.containsKey(asker)) {
            return Optional.of(askers.computeIfAbsent(asker, this::audience));
        }
        // When a shared route fails, every router asks at once, and one multicast answers them all.
        return multicast;
    }

    private Audience audience(UDPAddress to) {
        return new Audience(
                context,
                packetTime,
                entriesPerPacket,
                prefix -> entryFor(to.host(), prefix),
                message -> send(to, message));
    }

    /** Routers that share a multicast hear each other. Those that are listed one by one may not. */
    private RIPEntry entryFor(IPv4Address listener, IPv4Prefix prefix) {
        Advert advert = destinations.advert(prefix);
        Offer learned = advert.learned();
        boolean fromThere = learned != null
                && learned.via().equals(via)
                && (!unicast || learned.from().equals(listener));
        // That holds for a static route too, whose gateway would otherwise send its packets back here.
        boolean leadsThere = listener.equals(advert.gateway());
        return fromThere || leadsThere ? entry(prefix).unreachable() : entry(prefix);
    }

    private RIPEntry entry(IPv4Prefix prefix) {
        Advert advert = destinations.advert(prefix);
        IPv4Address gateway = advert.gateway();
        boolean shortCut = !unicast && gateway != null && via.isOnLink(gateway);
        return new RIPEntry(
                prefix, advert.metric(), shortCut ? requireNonNull(gateway) : IPv4Address.ANY, advert.tag());
    }

    private void send(UDPAddress to, RIPMessage message) {
        sent.increment();
        carriage.send(via, to, authenticator.sign(format.write(message)));
    }
}
