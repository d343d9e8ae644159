package io.pixstack.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.it.Project;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Media;
import io.pixstack.sim.media.MediumObserver;
import io.pixstack.sim.media.Port;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Stations of both builds in a line, on the lab's radio channel and one virtual clock. They are numbered from 1. */
final class MixedLine implements AutoCloseable {
    static final String MESH = "{ax25: {callsign: %s, dsr: true}}";

    final VirtualTime time = new VirtualTime();
    private final SplittableRandom random = new SplittableRandom(Long.getLong("pixstack.seed", 1));
    private final Media media = new Media(time, random.nextLong(), new MediumObserver() {});
    private final List<Station> stations = new ArrayList<>();
    private final List<Path> files = new ArrayList<>();

    /** @param order such as {@code old-new-old} */
    MixedLine(Path folder, String order, int airRate) {
        this(folder, order, number -> nodeFile(number, airRate, MESH));
    }

    MixedLine(Path folder, String order, IntFunction<String> nodeFile) {
        for (String build : order.split("-", -1)) {
            int number = stations.size() + 1;
            files.add(Project.write(folder.resolve(number + ".yaml"), nodeFile.apply(number)));
            stations.add(start(number, build));
            if (number > 1) {
                media.link(List.of(port(number - 1), port(number)), LinkQuality.PERFECT);
            }
        }
        time.advance(Duration.ofSeconds(1));
    }

    /** @param layers those above {@code kiss}, with {@code %s} for the callsign */
    static String nodeFile(int number, int airRate, String layers) {
        return """
                interfaces:
                  radio:
                    address: %s/24
                    layers: [{kiss: {tcp: "127.0.0.1:8001", air-rate: %d}}, %s]
                """.formatted(address(number), airRate, layers.formatted(callsign(number)));
    }

    static String address(int number) {
        return "10.44.0." + number;
    }

    static String callsign(int number) {
        return "N0CALL-" + number;
    }

    Station station(int number) {
        return stations.get(number - 1);
    }

    int last() {
        return stations.size();
    }

    /** Makes the line one shared channel. */
    void bringAllInRange() {
        for (int one = 1; one <= last(); one++) {
            for (int other = one + 2; other <= last(); other++) {
                media.link(List.of(port(one), port(other)), LinkQuality.PERFECT);
            }
        }
    }

    /** Cuts a station's power, and starts a build in its place. */
    void replace(int number, String build) {
        port(number).powerOff();
        station(number).close();
        stations.set(number - 1, start(number, build));
    }

    byte[] randomBytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    /** Runs a command that must succeed, and returns what it printed. */
    String run(int number, String line) {
        List<String> output = new ArrayList<>();
        CompletableFuture<Boolean> outcome = station(number).command(line, output::add);
        time.advanceUntil(outcome::isDone, Duration.ofHours(1));
        assertThat(outcome.getNow(false))
                .as("%d: %s%n%s%n%s", number, line, output, this)
                .isTrue();
        return String.join("\n", output);
    }

    /** Lets the channel fall silent, and returns what a station has received. */
    List<byte[]> arrivalsAt(int number) {
        time.advance(Duration.ofMinutes(4));
        return station(number).takeReceived();
    }

    long total(String counter) {
        return stations.stream().mapToLong(station -> station.count(counter)).sum();
    }

    @Override
    public void close() {
        stations.forEach(Station::close);
    }

    @Override
    public String toString() {
        return IntStream.rangeClosed(1, last())
                .mapToObj(number -> number + " dropped " + station(number).drops())
                .collect(Collectors.joining("\n"));
    }

    private Station start(int number, String build) {
        Station station =
                switch (build) {
                    case "old" -> ReleaseLoader.newStation();
                    case "new" -> new NodeStation();
                    default -> throw new IllegalArgumentException(build);
                };
        station.start(files.get(number - 1), new RadioSite(number), random.nextLong());
        return station;
    }

    private Port port(int number) {
        return media.portsOf(callsign(number)).get(0);
    }

    private final class RadioSite implements Station.Site {
        private final String name;
        private long readings;

        RadioSite(int number) {
            name = callsign(number);
        }

        /** As on a real clock, no two readings agree. */
        @Override
        public long nanoTime() {
            return time.nanoTime() + readings++;
        }

        @Override
        public Runnable schedule(Duration delay, Runnable task) {
            return time.schedule(delay, task)::cancel;
        }

        @Override
        public Consumer<byte[]> openTNC(int airRate, Consumer<byte[]> received, Consumer<Boolean> carrier) {
            NetworkStack owner = new NetworkStack(name, new SimulatedEnvironment(time, 0));
            DeviceListener listener = new DeviceListener() {
                @Override
                public void received(int peer, Message bytes) {
                    received.accept(bytes.toBytes());
                }

                @Override
                public void carrierChanged(boolean up) {
                    carrier.accept(up);
                }
            };
            Device tnc = media.devicesOf(name)
                    .open(owner.context().forInterface("radio"), new DeviceSpec.TNC(name, airRate, 0), listener);
            return bytes -> tnc.send(Device.ONLY_PEER, Message.of(bytes));
        }
    }
}
