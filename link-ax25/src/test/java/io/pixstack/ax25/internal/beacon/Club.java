package io.pixstack.ax25.internal.beacon;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.station.Roster;
import io.pixstack.api.station.Station;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.AX25Frame;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.BeaconOptions;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.KISSProtocol;
import io.pixstack.ax25.SharedChannel;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Media;
import io.pixstack.sim.media.MediumObserver;
import io.pixstack.sim.media.Port;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Stations at 1200 bit/s in virtual time, and the airtime of their beacons. */
final class Club {
    static final Duration HOUR = Duration.ofHours(1);
    static final Duration DAY = Duration.ofDays(1);
    static final Options MESH_BEACON = beacon(Options.NONE.with(BeaconOptions.TEXT, "Hilltop relay"));

    enum Shape {
        ALL_IN_RANGE,
        GRID,
        LINE,
        HUB,
        /** Scattered so that each hears about five. */
        SCATTERED
    }

    record Sent(long at, Callsign from, long airtime, Message frame) {}

    final VirtualTime time = new VirtualTime();
    final List<Site> sites = new ArrayList<>();
    final List<Sent> beacons = new ArrayList<>();
    private final Random random;
    private final Media media;
    private final double loss;

    Club(long seed, double loss) {
        this.loss = loss;
        random = new Random(seed * 0x9e3779b97f4a7c15L);
        media = new Media(time, seed, new MediumObserver() {
            @Override
            public void transmitted(Port sender, Message frame, Duration length) {
                AX25Header header = AX25Header.read(frame);
                if (header.destination().equals(BeaconFormat.DESTINATION)) {
                    beacons.add(new Sent(time.nanoTime(), header.source(), airtime(frame), frame.copy()));
                }
            }
        });
    }

    static Club of(Shape shape, int size, long seed, double loss, Options ax25) {
        return of(shape, size, seed, loss, ax25, true);
    }

    static Club of(Shape shape, int size, long seed, double loss, Options ax25, boolean mesh) {
        Club club = new Club(seed, loss);
        for (int i = 0; i < size; i++) {
            club.add(ax25, mesh);
        }
        club.arrange(shape);
        return club;
    }

    static Options beacon(Options options) {
        return Options.NONE.with(BeaconOptions.FEATURE, Optional.of(options));
    }

    /** Dire Wolf's key-up and tail, and the bits with their check sequence, flag and stuffing. */
    private static long airtime(Message frame) {
        return 400_000_000L + (long) ((frame.length() + 3) * 8 * 1.02e9 / 1200);
    }

    /** Returns a mesh that has run until its stations agree, and its budgets have recovered. */
    static Club settled(Shape shape, int size, long seed, double loss) {
        Club club = of(shape, size, seed, loss, MESH_BEACON);
        assertThat(club.timeUntil(club::allListAll, DAY)).isLessThan(DAY);
        club.run(Duration.ofHours(4));
        return club;
    }

    Site add(Options ax25, boolean mesh) {
        Site site = new Site(sites.size(), ax25, mesh);
        sites.add(site);
        return site;
    }

    void link(Site one, Site other) {
        media.link(List.of(one.port(), other.port()), LinkQuality.PERFECT.withLoss(loss));
    }

    void setCut(Site one, Site other, boolean cut) {
        media.setCut(one.port(), other.port(), cut);
    }

    Site site(int index) {
        return sites.get(index);
    }

    void run(Duration duration) {
        time.advance(duration);
    }

    /** Returns how long a condition took to hold, to within 5 s or 2%, or {@code patience} if it did not. */
    Duration timeUntil(BooleanSupplier condition, Duration patience) {
        Duration waited = Duration.ZERO;
        while (!condition.getAsBoolean() && waited.compareTo(patience) < 0) {
            Duration step = Duration.ofSeconds(Math.max(5, waited.toSeconds() / 50));
            run(step);
            waited = waited.plus(step);
        }
        return waited;
    }

    /** Returns whether every station that is on lists all the others that are, by name, and no more. */
    boolean allListAll() {
        List<Site> on = sites.stream().filter(site -> site.isOn).toList();
        Set<String> names = on.stream().map(site -> site.name).collect(Collectors.toSet());
        return on.stream().allMatch(site -> {
            List<Station> listed = site.roster().stations();
            return listed.size() == on.size() - 1
                    && listed.stream()
                            .allMatch(each -> names.contains(each.name().orElse("")));
        });
    }

    /** Returns the share of the pairs of stations in which the one lists the other. */
    double shareListed() {
        return sites.stream().mapToInt(site -> site.roster().stations().size()).sum()
                / (sites.size() * (sites.size() - 1.0));
    }

    /** Returns the share of the time since {@code from} that all the stations' beacons took, added together. */
    double shareSince(long from) {
        return beacons.stream()
                        .filter(each -> each.at() >= from)
                        .mapToLong(Sent::airtime)
                        .sum()
                / (double) (time.nanoTime() - from);
    }

    /** Returns the same for the worst hour. */
    double worstHour() {
        long most = 0;
        long sum = 0;
        int first = 0;
        for (Sent beacon : beacons) {
            sum += beacon.airtime();
            for (; beacon.at() - beacons.get(first).at() >= HOUR.toNanos(); first++) {
                sum -= beacons.get(first).airtime();
            }
            most = Math.max(most, sum);
        }
        return (double) most / HOUR.toNanos();
    }

    private void arrange(Shape shape) {
        int columns = (int) Math.ceil(Math.sqrt(sites.size()));
        List<double[]> places = scatter();
        for (int j = 1; j < sites.size(); j++) {
            for (int i = 0; i < j; i++) {
                boolean hears =
                        switch (shape) {
                            case ALL_IN_RANGE -> true;
                            case GRID -> j - i == columns || (j - i == 1 && j % columns != 0);
                            case LINE -> j - i == 1;
                            case HUB -> i == 0;
                            case SCATTERED ->
                                Math.hypot(places.get(i)[0] - places.get(j)[0], places.get(i)[1] - places.get(j)[1])
                                        <= 1;
                        };
                if (hears) {
                    link(site(i), site(j));
                }
            }
        }
    }

    /** Puts each station near the edge of the range of an earlier one, so that the mesh is whole. */
    private List<double[]> scatter() {
        List<double[]> places = new ArrayList<>(List.of(new double[2]));
        while (places.size() < sites.size()) {
            double[] near = places.get(random.nextInt(places.size()));
            double angle = random.nextDouble(2 * Math.PI);
            places.add(new double[] {near[0] + 0.95 * Math.cos(angle), near[1] + 0.95 * Math.sin(angle)});
        }
        return places;
    }

    final class Site {
        final Callsign callsign;
        final String name;
        final InterfaceAddress address;
        Options options;
        NetworkStack stack;
        AX25Protocol ax25;
        DeviceListener tnc;
        boolean isOn;
        private final boolean mesh;
        private SharedChannel.@Nullable User program;

        Site(int index, Options options, boolean mesh) {
            callsign = Callsign.parse("K" + index % 10 + (char) ('A' + index / 10) + "XY-" + (1 + index % 15));
            name = "node" + index;
            address = InterfaceAddress.parse("10.44." + (index * 37 % 256) + "." + (1 + index) + "/16");
            this.options = options;
            this.mesh = mesh;
            start();
        }

        /** Starts it with nothing stored. */
        void start() {
            stack = new NetworkStack(
                    name, new SimulatedEnvironment(time, random.nextLong()).setDevices((context, spec, listener) -> {
                                tnc = listener;
                                return media.devicesOf(name).open(context, spec, listener);
                            }));
            Context context = stack.context().forInterface("radio");
            KISSProtocol kiss =
                    new KISSProtocol(context, Options.NONE.with(KISSProtocol.TCP, new HostPort("127.0.0.1", 8001)));
            ax25 = new AX25Protocol(context, kiss, options.with(AX25Protocol.CALLSIGN, callsign));
            if (mesh) {
                ax25.xControl(AX25Protocol.SET_DSR_MODULE.with(new AX25DSRModule(ax25, Options.NONE)));
            }
            stack.addInterface("radio", address, List.of(kiss, ax25));
            program = null;
            isOn = true;
        }

        /** Cuts the power. */
        void stop() {
            port().powerOff();
            stack.close();
            isOn = false;
        }

        /** Sends a whole frame, as a program that shares the channel does. */
        void transmit(Message frame) {
            if (program == null) {
                program =
                        ax25.xControl(SharedChannel.OF_INTERFACE).orElseThrow().join((heard, sent) -> {});
            }
            program.send(frame);
        }

        /** Sends a beacon of its own making, under any callsign. */
        void forge(Beacon beacon) {
            transmit(AX25Frame.ui(
                    BeaconFormat.DESTINATION,
                    beacon.card().callsign(),
                    List.of(),
                    AX25Header.PID_NONE,
                    BeaconFormat.write(beacon)));
        }

        StackInterface radio() {
            return stack.interfaces().get(0);
        }

        Roster roster() {
            return ax25.xControl(Roster.QUERY).orElseThrow();
        }

        Optional<Station> find(Site other) {
            return roster().stations().stream()
                    .filter(each -> each.linkAddress().equals(other.callsign))
                    .findFirst();
        }

        List<List<Object>> rows() {
            return ax25.xControl(AX25Roster.STATIONS.rows()).orElseThrow();
        }

        List<List<Object>> links() {
            return ax25.xControl(AX25Roster.LINKS.rows()).orElseThrow();
        }

        List<Sent> sent() {
            return beacons.stream().filter(each -> each.from().equals(callsign)).toList();
        }

        long count(String counter) {
            return stack.counters().stream()
                    .filter(each -> (each.scope().layer() + "." + each.name()).equals(counter))
                    .mapToLong(each -> each.value())
                    .sum();
        }

        private Port port() {
            return media.portsOf(name).get(0);
        }
    }
}
