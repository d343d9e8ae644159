package io.pixstack.dsr;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.Options;
import io.pixstack.api.internal.Durations;
import io.pixstack.api.internal.RateLimit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the parts of a module share: who we are, the settings, the tables, and the way out. */
final class Station<A extends Address> {
    private static final int DEFAULT_HOP_LIMIT = 64;
    private static final int MOST_DELAYED = 64;
    private static final Logger LOG = LoggerFactory.getLogger("io.pixstack.dsr");

    final DSRModule<A> module;
    final Context context;
    final Carrier<A> carrier;
    final A home;
    final Settings settings;
    final Drops drops;
    final HeaderFormat<A> format;
    final Knowledge<A> knowledge;

    /** The modules on this node's other interfaces. To each other they are neighbours on a perfect link (section 8.4). */
    final Map<A, Reception<A>> siblings = new LinkedHashMap<>();

    SendBuffer<A> sendBuffer = new FairSendBuffer<>();
    RetransmissionBuffer<A> retransmissionBuffer;
    InitiatedRequestTable<A> initiatedRequests;
    ForwardedRequestTable<A> forwardedRequests;
    GratuitousReplyTable<A> gratuitousReplies;

    private final List<Timer> delayed = new ArrayList<>();

    /** The number of the last payload for each destination. */
    private final Map<A, Integer> payloadNumbers = new RecentMap<>(() -> 256);

    private int nextPacketNumber;
    private int nextRequestId;

    Station(DSRModule<A> module, Context context, Carrier<A> carrier, Options options) {
        this.module = module;
        this.context = context;
        this.carrier = carrier;
        home = carrier.home();
        settings = new Settings(carrier, options);
        drops = new Drops(context);
        format = new HeaderFormat<>(carrier.addressType(), carrier.alignment());
        knowledge = new Knowledge<>(context, settings, home);
        IntSupplier nodes = () -> settings.get(DSROptions.REQUEST_TABLE_SIZE);
        retransmissionBuffer = new PriorityRetransmissionBuffer<>(() -> settings.get(DSROptions.REXMT_BUFFER_SIZE));
        initiatedRequests = new RecentInitiatedRequests<>(nodes);
        forwardedRequests = new RecentForwardedRequests<>(nodes, () -> settings.get(DSROptions.REQUEST_TABLE_IDS));
        gratuitousReplies = new RecentGratuitousReplies<>(context);
        // Random, so that neighbours do not take a restarted node's packets for ones that they have seen.
        nextPacketNumber = context.random().nextInt();
        nextRequestId = context.random().nextInt();
    }

    /** Returns a packet of our own with no payload. */
    DSRPacket<A> newPacket(A destination) {
        return numbered(
                new CarrierHeader<>(home, destination, DEFAULT_HOP_LIMIT, 0, 0),
                nextPacketNumber++,
                Message.allocate(0));
    }

    /**
     * Returns a packet that starts here, with a fresh number in place of the header's. Each destination has its own run
     * of numbers: if traffic to others could wrap them, it would take a repeated payload for a duplicate.
     */
    DSRPacket<A> newPacket(CarrierHeader<A> header, Message payload) {
        int number = payloadNumbers.merge(header.destination(), nextPacketNumber++, (last, unused) -> last + 1);
        return numbered(header, number, payload);
    }

    private DSRPacket<A> numbered(CarrierHeader<A> header, int number, Message payload) {
        DSRPacket<A> packet = new DSRPacket<>(
                new CarrierHeader<>(
                        header.source(), header.destination(), header.hopLimit(), number & 0xffff, header.attributes()),
                payload);
        packet.origin = home;
        return packet;
    }

    /** Sends a packet as a new Route Request, on every interface. */
    void sendRequest(DSRPacket<A> packet, A target, int hopLimit) {
        packet.destination = carrier.broadcast();
        packet.hopLimit =
                Math.min(hopLimit, Math.min(settings.maxHops(), settings.get(DSROptions.DISCOVERY_HOP_LIMIT)));
        packet.options.add(0, new DSROption.RouteRequest<>(nextRequestId++ & 0xffff, target, List.of()));
        if (checkFits(packet)) {
            transmit(packet, null);
            // A one-hop broadcast is meant for one link.
            if (packet.hopLimit > 1 || !target.equals(carrier.broadcast())) {
                siblings.values().forEach(sibling -> sibling.fromSibling(packet));
            }
        }
    }

    int length(DSRPacket<A> packet) {
        return format.length(packet) + packet.payloadLength();
    }

    /** Returns whether a packet fits in a frame, and drops it if not. */
    boolean checkFits(DSRPacket<A> packet) {
        boolean fits = length(packet) <= carrier.mtu();
        if (!fits) {
            drops.tooLong.drop(packet.payload);
        }
        return fits;
    }

    /** Sends a packet once to its next hop. Over one-way links that is a broadcast, since a unicast may need an answer. */
    void transmit(DSRPacket<A> packet, @Nullable TransmitFeedback feedback) {
        logPacket("sends", packet);
        Message message = format.write(packet).setPriority(packet.priority()).setFeedback(feedback);
        module.transmit(packet.header(), settings.isUnidirectional() ? carrier.broadcast() : packet.nextHop(), message);
    }

    /** Drops a packet that cannot get through, and hands it back to the layer above if it came from there. */
    void giveUp(DSRPacket<A> packet, DropReason reason) {
        trace("gives up packet {} for {}", packet.number, packet.destination);
        reason.drop(packet.payload);
        if (packet.hasPayload() && packet.origin != null) {
            packet.keep(context.nanoTime());
            context.post(() -> module.undeliverable(packet.header(), packet.nextHeader, packet.payload));
        }
    }

    /** Returns whether one more packet may be put off, within a rate. It counts a refusal. */
    boolean admit(RateLimit rate, DropReason refused) {
        delayed.removeIf(timer -> !timer.isRunning());
        boolean admitted = delayed.size() < MOST_DELAYED && rate.tryAcquire();
        if (!admitted) {
            refused.count();
        }
        return admitted;
    }

    Timer after(Duration delay, Runnable action) {
        Timer timer = context.schedule(delay, action);
        delayed.add(timer);
        return timer;
    }

    Duration jitter() {
        return Durations.upTo(settings.get(DSROptions.BROADCAST_JITTER), context.random());
    }

    void logPacket(String verb, DSRPacket<A> packet) {
        if (settings.debug() != DSROptions.Debug.NONE) {
            LOG.info(
                    "{} {} {} packet {} from {} to {}: {}, {} bytes of data",
                    context.wallClock(),
                    home,
                    verb,
                    packet.number,
                    packet.source(),
                    packet.destination,
                    DSRDecoder.describe(packet, format),
                    packet.payloadLength());
        }
    }

    void trace(String decision, Object first, Object second) {
        if (settings.debug() == DSROptions.Debug.TRACE) {
            LOG.info("{} {} " + decision, context.wallClock(), home, first, second);
        }
    }

    void close() {
        delayed.forEach(Timer::cancel);
        siblings.clear();
    }
}
