package io.pixstack.it;

import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a lab of stations on one 1200 bit/s channel and in one subnet. Station {@code n0} is 10.44.0.1. */
public final class RadioCrowd {
    public static final int SEEDS = Integer.getInteger("pixstack.seeds", 1);

    /** The size of the packets of {@link #lightLoad}. */
    private static final int LIGHT = 64;

    private final int stations;
    private final List<String> links = new ArrayList<>();
    private final List<String> traffic = new ArrayList<>();
    private IntFunction<String> ax25 = number -> "";
    private String protocols = "";

    public RadioCrowd(int stations) {
        this.stations = stations;
    }

    /** Lets every station hear every other. */
    public RadioCrowd inRange() {
        return link(IntStream.range(0, stations).toArray());
    }

    public RadioCrowd inLine() {
        IntStream.range(1, stations).forEach(number -> link(number - 1, number));
        return this;
    }

    public RadioCrowd link(int... numbers) {
        links.add(IntStream.of(numbers).mapToObj(number -> "n" + number).collect(Collectors.joining(", ", "[", "]")));
        return this;
    }

    public RadioCrowd running(String protocol) {
        protocols = protocol;
        return this;
    }

    /** Gives each station's AX.25 layer more options, such as {@code dsr: true}. */
    public RadioCrowd withAX25(IntFunction<String> options) {
        ax25 = options;
        return this;
    }

    /** Has every other station send to {@code n0} about every five minutes, between two times in minutes. */
    public RadioCrowd lightLoad(int from, int to) {
        for (int number = 1; number < stations; number++) {
            flow("{from: n%d, to: n0, size: %d, every: 5m, jitter: 150s, start: %ds, stop: %dm}"
                    .formatted(number, LIGHT, 60 * from + 300 * number / stations, to));
        }
        return this;
    }

    public RadioCrowd flow(String flow) {
        traffic.add(flow);
        return this;
    }

    public Lab load(Path folder, int seed) {
        StringBuilder file = new StringBuilder("duration: 24h\nnodes:\n");
        for (int number = 0; number < stations; number++) {
            file.append("  n%d: {interfaces: {radio: {address: 10.44.0.%d/24, layers: [".formatted(number, number + 1))
                    .append("{kiss: {tcp: '127.0.0.1:%d', air-rate: 1200}}, ".formatted(8001 + number))
                    .append("{ax25: {callsign: N%dT, %s}}]}}, ".formatted(number, ax25.apply(number)))
                    .append("protocols: [%s]}\n".formatted(protocols));
        }
        file.append("links: " + links + "\ntraffic: " + traffic + "\n");
        return Lab.load(Project.write(folder.resolve("crowd.yaml"), file.toString()), seed);
    }

    /** Returns what {@code check} warns of in the file of one such station. */
    public static List<String> check(Path folder, String protocol) {
        Path file = Project.write(folder.resolve("station.yaml"), """
                interfaces:
                  radio:
                    address: 10.44.0.1/24
                    layers: [{kiss: {tcp: '127.0.0.1:8001', air-rate: 1200}}, {ax25: {callsign: N0CALL}}]
                protocols: [%s]
                """.formatted(protocol));
        Plugins plugins = Plugins.load(RadioCrowd.class.getClassLoader());
        return Node.check(NodeSpec.read(file, plugins), plugins).warnings();
    }

    /** Returns the share of the light load that has arrived. */
    public static double delivery(Lab lab) {
        List<LabResults.Traffic> light = lab.results().flows().stream()
                .filter(flow -> flow.size() == LIGHT)
                .map(LabResults.Flow::traffic)
                .toList();
        return (double) light.stream().mapToLong(LabResults.Traffic::delivered).sum()
                / light.stream().mapToLong(LabResults.Traffic::sent).sum();
    }

    /** Runs a lab on, and returns the airtime of all its stations as a share of that time. */
    public static double airtimeOver(Lab lab, int minutes) {
        Duration before = lab.results().airtime();
        lab.runFor(Duration.ofMinutes(minutes));
        return lab.results().airtime().minus(before).toMillis() / (60_000.0 * minutes);
    }

    /** Returns a list that gathers one station's warnings. */
    public static List<String> warnings(Lab lab, String station) {
        List<String> warnings = new ArrayList<>();
        lab.addListener(happening -> {
            if (happening.kind() == Happening.Kind.WARNING && happening.node().equals(station)) {
                warnings.add(happening.text());
            }
        });
        return warnings;
    }

    public static String output(Lab lab, String station, String command) {
        return String.join("\n", lab.command(station, command).lines());
    }
}
