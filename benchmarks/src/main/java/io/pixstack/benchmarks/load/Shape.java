package io.pixstack.benchmarks.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Who hears whom. Station 0 is the gateway. */
enum Shape {
    /** All hear each other. */
    SHARED,
    /** Each hears only the gateway. */
    STAR,
    /** Each hears the four beside it, and the gateway is in a corner. */
    GRID;

    /** Returns the groups of stations that hear each other. */
    List<List<Integer>> links(int stations) {
        if (this == SHARED) {
            return List.of(IntStream.range(0, stations).boxed().toList());
        }
        int width = (int) Math.ceil(Math.sqrt(stations));
        List<List<Integer>> links = new ArrayList<>();
        for (int station = 1; station < stations; station++) {
            if (this == STAR) {
                links.add(List.of(0, station));
                continue;
            }
            if (station % width > 0) {
                links.add(List.of(station - 1, station));
            }
            if (station >= width) {
                links.add(List.of(station - width, station));
            }
        }
        return links;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
