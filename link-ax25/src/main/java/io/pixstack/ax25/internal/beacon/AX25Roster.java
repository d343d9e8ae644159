package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.station.Roster;
import io.pixstack.api.station.Station;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.AX25Header;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The roster of one AX.25 layer. It always listens, and sends beacons only if it is given their options. */
public final class AX25Roster implements Roster {
    public static final Table STATIONS = new Table(
            "stations",
            "Who is on the mesh, the nearest first",
            "callsign",
            "name",
            "address",
            "hops",
            "via",
            "quality-percent",
            "last-heard",
            "services",
            "text");

    public static final Table LINKS =
            new Table("station-links", "Which stations are heard by which", "from", "to", "quality-percent");

    /** Where ARP for AX.25 has its sender's callsign and IPv4 address. */
    private static final int ARP_SENDER = 8;

    private static final int ARP_SENDER_ADDRESS = 15;

    private final Context context;
    private final BeaconLink link;
    private final StationTable table;
    private final HeardFrames frames = new HeardFrames();
    private final Wishes wishes = new Wishes();
    private final Set<Registration<Station.Service>> offers = new LinkedHashSet<>();
    private final Set<Registration<Consumer<Station>>> watchers = new LinkedHashSet<>();
    private final Set<Callsign> untold = new LinkedHashSet<>();
    private final String name;
    private final @Nullable BeaconSender sender;
    private final Counter received;
    private final DropReason bad;

    /** Tells two registrations of one value apart. */
    private static final class Registration<T> {
        final T value;

        Registration(T value) {
            this.value = value;
        }
    }

    public AX25Roster(Context context, BeaconLink link, Optional<Options> beacon, ControlTable controls) {
        this.context = context;
        this.link = link;
        table = new StationTable(link.timing());
        name = BeaconFormat.isPlain(context.nodeName(), Card.LONGEST_NAME) ? context.nodeName() : "";
        received = context.counter("beacons-received");
        bad = context.dropReason("bad-beacon");
        sender = beacon.map(options -> new BeaconSender(context, link, table, wishes, this::ownCard, options))
                .orElse(null);
        controls.answer(Roster.QUERY, () -> this)
                .answer(
                        STATIONS.rows(),
                        () -> survey().stations().stream().map(Listing::row).toList())
                .answer(LINKS.rows(), () -> survey().links());
    }

    @Override
    public List<Station> stations() {
        return List.copyOf(survey().stations());
    }

    @Override
    public Runnable watch(Consumer<Station> listener) {
        return register(watchers, listener);
    }

    @Override
    public Runnable offer(Station.Service service) {
        return register(offers, service);
    }

    /**
     * Learns of any frame that the layer hears.
     *
     * @param inMesh whether it belongs to this station's mesh
     */
    public void heard(AX25Header header, boolean inMesh) {
        long now = context.nanoTime();
        Callsign transmitter = header.transmitter();
        if (!transmitter.isUnicast() || transmitter.equals(link.callsign())) {
            return;
        }
        Neighbor neighbor = table.neighbor(transmitter);
        if (neighbor != null && table.isPresent(neighbor, now)) {
            neighbor.frameAt = now;
        }
        heard(transmitter, transmitter, 1);
        if (inMesh) {
            relayed(header.source(), transmitter);
        } else if (!header.isDirect() && header.destination().equals(link.callsign())) {
            heard(header.source(), transmitter, 1 + header.repeats());
        }
    }

    /** Learns of a packet of the mesh that a neighbour has sent, for itself or for another station. */
    public void relayed(Callsign source, Callsign transmitter) {
        if (!source.equals(transmitter)) {
            heard(source, transmitter, 2);
        }
    }

    /** Learns of a packet that has reached this station. ARP shows the address of a station that has no beacon. */
    public void delivered(Callsign source, int pid, Message packet) {
        HeardFrames.Heard heard = frames.stations.get(source);
        if (heard != null
                && pid == AX25Header.PID_ARP
                && packet.length() >= ARP_SENDER_ADDRESS + IPv4Address.TYPE.length()
                && Callsign.TYPE.read(packet, ARP_SENDER).equals(source)) {
            IPv4Address address = IPv4Address.TYPE.read(packet, ARP_SENDER_ADDRESS);
            if (address.isUnicast() && !address.equals(heard.address)) {
                heard.address = address;
                tellIfWithoutBeacon(source);
            }
        }
    }

    /** Takes a frame if it is a beacon, and returns whether it was. The frame is left as it is. */
    public boolean receive(AX25Header header, Message frame) {
        if (!BeaconFormat.matches(header, frame)) {
            return false;
        }
        Message information = frame.view().pop(header.length());
        Beacon beacon = BeaconFormat.read(header.source(), information);
        if (beacon == null || !header.transmitter().isUnicast()) {
            bad.count();
        } else {
            received.increment();
            learn(beacon, header);
            if (sender != null) {
                sender.heard(beacon, information.length());
            }
        }
        return true;
    }

    public void close() {
        watchers.clear();
        if (sender != null) {
            sender.close();
        }
    }

    private void learn(Beacon beacon, AX25Header header) {
        long now = context.nanoTime();
        table.expire(now);
        Neighbor before = table.neighbor(header.source());
        if (before != null && before.latest.equals(beacon)) {
            // A digipeater's copy of a beacon that has been heard already.
            return;
        }
        boolean knewMore = before == null || beacon.known() > before.latest.known();
        Neighbor neighbor = table.heard(beacon, now);
        Beacon.Digest digest = beacon.digest();
        neighbor.transmitter = header.transmitter();
        neighbor.hops = header.isDirect() ? 1 : 1 + header.repeats();
        neighbor.relays = digest != null && neighbor.hops == 1 && link.mesh().equals(OptionalInt.of(digest.mesh()));
        StationTable.Change change = table.learnSender(neighbor, now);
        if (change != StationTable.Change.NONE) {
            tell(neighbor.callsign);
        }
        if (digest != null && neighbor.relays) {
            new DigestReader(
                            table,
                            wishes,
                            sender == null ? ownCard() : sender.card(),
                            neighbor,
                            digest,
                            now,
                            this::tell)
                    .read(change, knewMore, sender != null && sender.isYoung());
        } else if (change == StationTable.Change.NEWS && beacon.young() && beacon.known() < table.known()) {
            // Outside a mesh a newcomer can learn of this station only from its own beacon.
            wishes.hello = true;
        }
    }

    private void heard(Callsign station, Callsign via, int hops) {
        if (station.isUnicast()
                && !station.equals(link.callsign())
                && frames.heard(station, via, hops, context.nanoTime())) {
            tellIfWithoutBeacon(station);
        }
    }

    private void tellIfWithoutBeacon(Callsign station) {
        Member member = table.member(station);
        if (member == null || !table.isPresent(member, context.nanoTime())) {
            tell(station);
        }
    }

    private void tell(Callsign station) {
        if (!watchers.isEmpty() && untold.add(station) && untold.size() == 1) {
            context.post(this::tellWatchers);
        }
    }

    private void tellWatchers() {
        List<Listing> news = survey().stations().stream()
                .filter(each -> untold.contains(each.linkAddress()))
                .toList();
        untold.clear();
        for (Registration<Consumer<Station>> watcher : new ArrayList<>(watchers)) {
            for (Listing station : news) {
                if (watchers.contains(watcher)) {
                    watcher.value.accept(station);
                }
            }
        }
    }

    private Card ownCard() {
        int services = 0;
        for (Registration<Station.Service> offer : offers) {
            services |= Card.bitOf(offer.value);
        }
        IPv4Address address =
                context.interfaceAddress().map(InterfaceAddress::address).orElse(null);
        return new Card(link.callsign(), 0, services, address, name);
    }

    private Survey survey() {
        return new Survey(link.callsign(), table, frames, link.cachedPaths(), context.nanoTime());
    }

    private static <T> Runnable register(Set<Registration<T>> registrations, T value) {
        Registration<T> registration = new Registration<>(value);
        registrations.add(registration);
        return () -> registrations.remove(registration);
    }
}
