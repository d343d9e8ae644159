package io.pixstack.it.keynet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the lab file of keynet stations on one frequency, {@code n0} and up, that start together. */
final class Crowd {
    /** Who hears whom. */
    enum Shape {
        SHARED,
        /** All hear {@code n0}, and nobody else. */
        STAR,
        LINE,
        GRID
    }

    /** The bytes in a message of the light load. */
    static final int REPORT = 64;

    private final int size;
    private final Shape shape;
    private final int airRate;
    private final List<String> traffic = new ArrayList<>();
    private int lossPercent;
    private String upperLayers = "";
    private int deaf = -1;

    Crowd(Shape shape, int size, int airRate) {
        this.shape = shape;
        this.size = size;
        this.airRate = airRate;
    }

    Crowd losing(int percent) {
        lossPercent = percent;
        return this;
    }

    Crowd overARQ() {
        upperLayers = ", {arq: {}}";
        return this;
    }

    /** Makes the last station one that is heard, but hears nothing. */
    Crowd withADeafStation() {
        deaf = size - 1;
        return this;
    }

    /** Has every station that can hear send a report to {@code n0} now and then. */
    Crowd reporting(Duration from, Duration every) {
        IntStream.range(1, size)
                .filter(station -> station != deaf)
                .forEach(station -> flow(
                        station,
                        from.plus(every.multipliedBy(station - 1).dividedBy(size)),
                        every,
                        ", size: " + REPORT));
        return this;
    }

    /** Has every station send far more than the channel can carry. */
    Crowd bursting(Duration from, Duration until) {
        IntStream.range(1, size)
                .forEach(station ->
                        flow(station, from, Duration.ofSeconds(10), ", size: 100, stop: " + until.toSeconds() + "s"));
        return this;
    }

    String labFile() {
        StringBuilder file = new StringBuilder("duration: 1000h\nnodes:\n");
        List<String> links = new ArrayList<>();
        for (int station = 0; station < size; station++) {
            file.append(
                    "  n%d: {interfaces: {radio: {layers: [{kiss: {tcp: '127.0.0.1:8001', air-rate: %d}}, {ax25: {callsign: N%dAA}}%s]}}, protocols: [keynet]}\n"
                            .formatted(station, airRate, station, upperLayers));
            for (int other = 0; other < station; other++) {
                if (inRange(other, station)) {
                    links.add("{endpoints: [n%d, n%d], loss: %d%%, one-way: %b}"
                            .formatted(station, other, lossPercent, station == deaf));
                }
            }
        }
        return file + list("links", links) + list("traffic", traffic);
    }

    @Override
    public String toString() {
        return "%d stations, %s, at %d bit/s".formatted(size, shape, airRate);
    }

    private boolean inRange(int lower, int higher) {
        int width = (int) Math.ceil(Math.sqrt(size));
        return switch (shape) {
            case SHARED -> true;
            case STAR -> lower == 0;
            case LINE -> higher - lower == 1;
            case GRID -> higher - lower == width || (higher - lower == 1 && higher % width != 0);
        };
    }

    private void flow(int from, Duration start, Duration every, String more) {
        traffic.add("{from: n%d, to: n0, over: keynet, start: %ds, every: %ds, jitter: %ds%s}"
                .formatted(from, start.toSeconds(), every.toSeconds(), every.toSeconds() / 2, more));
    }

    private static String list(String key, List<String> items) {
        return items.stream().collect(Collectors.joining(",\n  ", key + ": [\n  ", "]\n"));
    }
}
