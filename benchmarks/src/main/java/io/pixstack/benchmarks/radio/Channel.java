package io.pixstack.benchmarks.radio;

import java.util.List;

/** A line of stations, each of which hears only its neighbours. */
record Channel(int rate, int hops, int lossPercent) {
    static final int FAST = 9600;
    static final int SLOW = 1200;
    static final String NEAR = "A";

    List<String> stations() {
        return List.of(NEAR, "B", "C", "D").subList(0, hops + 1);
    }

    String far() {
        return stations().get(hops);
    }

    int fileBytes() {
        return (rate == FAST ? 20 : 5) * 1024;
    }

    String label() {
        return rate + ", " + hops + (hops == 1 ? " hop" : " hops")
                + (lossPercent == 0 ? "" : ", " + lossPercent + "% loss");
    }
}
