package io.pixstack.rip;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.StackInterface;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.ip.UDPAddress;
import io.pixstack.ip.routing.Upkeep;
import io.pixstack.rip.RouteEntry.Advert;
import io.pixstack.rip.internal.RIPEntry;
import io.pixstack.rip.internal.RIPMessage;
import io.pixstack.rip.internal.RIPv2Format;
import io.pixstack.rip.internal.WireFormat;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Everything that RIP sends on one interface, while that is up (RFC 2453, sections 3.9.1 and 3.10). */
final class RIPInterface {
    private static final int MAX_ASKERS = 4;

    private final Context context;
    private final StackInterface via;
    private final Settings settings;
    private final RIPTable destinations;
    private final RIPTransport transport;
    private final WireFormat format;
    private final Authenticator authenticator;
    private final int entriesPerPacket;
    private final Duration packetTime;
    private final boolean unicast;
    private final Map<UDPAddress, UpdateQueue> regularQueues = new LinkedHashMap<>();
    private final Map<UDPAddress, UpdateQueue> requesterQueues = new LinkedHashMap<>();
    private final RIPChannel channel;

    /** Null unless the link is a radio channel whose routers share a multicast. */
    private final @Nullable Relaying relaying;

    private final UpkeepWarnings upkeep;
    private final RateLimit answers;

    /** These two limit how often a whole table is requested, and sent on request, on a slow link. */
    private final RateLimit tablesAsked;

    private final RateLimit tablesSent;
    private final Timer periodic;
    private final Counter sent;
    private final DropReason requestRate;

    RIPInterface(
            Context rip,
            StackInterface via,
            Settings settings,
            RIPTable destinations,
            RIPTransport transport,
            WireFormat format,
            Authenticator authenticator,
            UpkeepWarnings upkeep) {
        this.authenticator = authenticator;
        this.context = rip.forInterface(via.name());
        this.via = via;
        this.settings = settings;
        this.destinations = destinations;
        this.transport = transport;
        this.format = format;
        int mtu = Controls.frameMtu(via.link()).orElse(Integer.MAX_VALUE);
        // Authentication counts towards the longest message that the dialect allows.
        int room = Math.min(mtu - transport.overhead(), format.length(format.maxEntries()));
        entriesPerPacket = format.entriesIn(room - authenticator.overhead());
        int packetLength = transport.overhead() + format.length(entriesPerPacket);
        channel = new RIPChannel(context, via, settings.timeout(), packetLength);
        packetTime = channel.timing.transit(packetLength);
        this.upkeep = upkeep;
        tablesAsked = new RateLimit(context, settings.update(), 1);
        tablesSent = new RateLimit(context, settings.update(), 2);
        answers = new RateLimit(context, Durations.max(Duration.ofMillis(100), packetTime.multipliedBy(5)), 64);
        periodic = context.timer(this::update);
        sent = context.counter("messages-sent");
        requestRate = context.dropReason("request-rate-limit");

        List<IPv4Address> neighbors = settings.neighborsOn(via);
        unicast = !neighbors.isEmpty();
        List<IPv4Address> listeners = unicast ? neighbors : transport.everyone();
        boolean radio = channel.slow
                && channel.timing.hops() == 1
                && via.link().xControl(Controls.ARP_HARDWARE_TYPE).isPresent();
        relaying = radio && !unicast && settings.dialect().isStandard()
                ? new Relaying(context, via, channel, destinations, transport::forwards)
                : null;
        for (IPv4Address address : settings.isPassive(via) ? List.<IPv4Address>of() : listeners) {
            UDPAddress to = new UDPAddress(address, RIPv2Format.PORT);
            regularQueues.put(to, queue(to));
            if (!channel.slow) {
                send(to, RIPMessage.WHOLE_TABLE_REQUEST);
            }
        }
        if (channel.slow) {
            // Routers that are switched on together would otherwise collide at every update.
            prefixes().forEach(this::changed);
            regularQueues.values().forEach(UpdateQueue::ask);
            periodic.start(
                    Durations.times(settings.update(), 0.25 + context.random().nextDouble()));
        } else {
            update();
        }
    }

    /** Reads a response before its entries go to the table, and returns whether its sender is a relay. */
    boolean heard(IPv4Address from, List<RIPEntry> entries) {
        channel.heard(from);
        if (relaying == null || !relaying.heard(from, entries)) {
            return false;
        }
        for (RIPEntry entry : entries) {
            Advert advert = destinations.advert(entry.prefix());
            Offer learned = advert.learned();
            if (entry.metric() == advert.metric() && Relaying.isRelayed(from, entry)) {
                regularQueues.values().forEach(queue -> queue.answeredByAnother(entry.prefix()));
            } else if (entry.metric() == RIPEntry.INFINITY
                    && !Relaying.isRelayed(from, entry)
                    && advert.isReachable()
                    && (learned == null || !learned.from().equals(from))
                    && relaying.isOn()
                    && isAdvertisedHere(entry.prefix())) {
                regularQueues.values().forEach(queue -> queue.answer(List.of(entry.prefix())));
            }
        }
        return true;
    }

    boolean isRelaying() {
        return relaying != null && relaying.isOn();
    }

    boolean hears(IPv4Address router) {
        return channel.hears(router);
    }

    void changed(IPv4Prefix prefix) {
        if (isAdvertisedHere(prefix)) {
            regularQueues.values().forEach(queue -> queue.changed(prefix));
        }
    }

    void ask() {
        // A relay needs no request: it answers the announcement of a lost route by itself.
        if (!channel.slow || (!isRelaying() && tablesAsked.tryAcquire())) {
            regularQueues.values().forEach(UpdateQueue::ask);
        }
    }

    void answer(UDPAddress asker, RIPMessage request) {
        if (settings.isPassive(via)) {
            return;
        }
        requesterQueues.values().removeIf(UpdateQueue::isIdle);
        if (!answers.tryAcquire()) {
            requestRate.count();
        } else if (request.kind() == RIPMessage.Kind.WHOLE_TABLE_REQUEST
                && channel.slow
                && asker.port() == RIPv2Format.PORT) {
            if (tablesSent.tryAcquire()) {
                queueFor(asker).ifPresentOrElse(queue -> queue.answer(prefixes()), requestRate::count);
            } else {
                requestRate.count();
            }
        } else if (request.kind() == RIPMessage.Kind.WHOLE_TABLE_REQUEST) {
            queueFor(asker).ifPresentOrElse(queue -> queue.sendAll(prefixes()), requestRate::count);
        } else if (!request.entries().isEmpty()) {
            // A query is for diagnosis, so it gets the table as it is, with no poisoned reverse.
            send(
                    asker,
                    RIPMessage.response(request.entries().stream()
                            .map(asked -> entry(asked.prefix()))
                            .toList()));
        }
    }

    void withdrawAll() {
        regularQueues.values().forEach(queue -> queue.withdrawAll(prefixes()));
    }

    void close() {
        periodic.cancel();
        regularQueues.values().forEach(UpdateQueue::close);
        requesterQueues.values().forEach(UpdateQueue::close);
    }

    private void update() {
        List<IPv4Prefix> prefixes = relaying == null ? prefixes() : relaying.forUpdate(prefixes());
        regularQueues.values().forEach(queue -> queue.sendAll(prefixes));
        if (channel.slow && !regularQueues.isEmpty()) {
            upkeep.check(channel.stations(), prefixes.size());
        }
        periodic.start(Upkeep.jittered(settings.update(), settings.timeout(), channel.slow, context.random()));
    }

    private List<IPv4Prefix> prefixes() {
        return destinations.prefixes().stream().filter(this::isAdvertisedHere).toList();
    }

    /**
     * Returns whether to advertise a prefix here. A host route to a station is of use only on its own channel, and only
     * while the routers there relay.
     */
    private boolean isAdvertisedHere(IPv4Prefix prefix) {
        StackInterface home = destinations.channelOf(prefix);
        return home == null || (home.equals(via) && isRelaying());
    }

    private Optional<UpdateQueue> queueFor(UDPAddress asker) {
        if (regularQueues.containsKey(asker)) {
            return Optional.of(regularQueues.get(asker));
        }
        Optional<UpdateQueue> multicast = regularQueues.values().stream()
                .filter(everyone -> !unicast && asker.port() == RIPv2Format.PORT)
                .findFirst();
        // A unicast may wait for ARP while a multicast overtakes it, and its lower sequence number then marks it as a
        // replay. On a slow link one multicast also serves all the routers that ask together.
        if (multicast.isPresent() && (authenticator.numbersMessages() || channel.slow)) {
            return multicast;
        }
        if (requesterQueues.size() < MAX_ASKERS || requesterQueues.containsKey(asker)) {
            return Optional.of(requesterQueues.computeIfAbsent(asker, this::queue));
        }
        // When a shared route fails, every router asks at once, and one multicast answers them all.
        return multicast;
    }

    private UpdateQueue queue(UDPAddress to) {
        return new UpdateQueue(
                context,
                channel,
                packetTime,
                entriesPerPacket,
                prefix -> entryFor(to.host(), prefix),
                message -> send(to, message));
    }

    /**
     * Applies poisoned reverse: for the whole interface with multicast, but for each listed neighbour separately, since
     * those may not hear each other.
     */
    private RIPEntry entryFor(IPv4Address listener, IPv4Prefix prefix) {
        Advert advert = destinations.advert(prefix);
        RIPEntry relayed = relaying == null ? null : relaying.entry(prefix, advert);
        if (relayed != null) {
            return relayed;
        }
        Offer learned = advert.learned();
        boolean fromThere = learned != null
                && learned.via().equals(via)
                && (!unicast || learned.from().equals(listener));
        // Poison a static route towards its own gateway too, which could otherwise send its packets back here.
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
        transport.send(via, to, authenticator.sign(format.write(message)));
    }
}
