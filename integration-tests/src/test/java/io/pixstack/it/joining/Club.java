package io.pixstack.it.joining;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Writes a lab of stations on a mesh. They are named s0, s1 and so on. */
final class Club {
    private final List<String> nodes = new ArrayList<>();
    private final List<String> links = new ArrayList<>();
    private final int rate;
    private String more = "";

    Club(int rate) {
        this.rate = rate;
    }

    /** Adds a station, whose {@code ax25} layer may have further options, each after a comma. */
    Club station(String callsign, String address, String options) {
        nodes.add(
                "  s%d: {interfaces: {radio: {address: %s, layers: [kiss: {serial: t, air-rate: %d}, ax25: {callsign: %s, dsr: true%s}]}}}\n"
                        .formatted(nodes.size(), address, rate, callsign, options));
        return this;
    }

    Club station(String callsign, String address) {
        return station(callsign, address, "");
    }

    /** Links the stations in rows of this length, each to those beside, above and below it. */
    Club grid(int width, int lossPercent) {
        for (int i = 0; i < nodes.size(); i++) {
            for (int other : new int[] {i % width == width - 1 ? nodes.size() : i + 1, i + width}) {
                if (other < nodes.size()) {
                    links.add(String.format(Locale.ROOT, "{endpoints: [s%d, s%d], loss: %d%%}", i, other, lossPercent));
                }
            }
        }
        return this;
    }

    Club line() {
        return grid(nodes.size(), 0);
    }

    Club allInRange() {
        links.add(names().toString());
        return this;
    }

    Club with(String keys) {
        more = keys;
        return this;
    }

    List<String> names() {
        return IntStream.range(0, nodes.size()).mapToObj(i -> "s" + i).toList();
    }

    Lab start(Path folder, long seed) {
        String text = "nodes:\n" + String.join("", nodes) + "links: " + links + "\n" + more;
        return Lab.load(Project.write(folder.resolve("club.yaml"), text), seed);
    }

    static IPv4Address address(Lab lab, String node) {
        return lab.stack(node).interfaces().get(0).address().orElseThrow().address();
    }
}
