package io.pixstack.it.lab;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the stations and links of a radio mesh. Station 0 is the gateway, and the last is one that nobody depends on. */
record RandomMesh(Shape shape, int size, int airRate, List<List<Integer>> channels) {
    enum Shape {
        SHARED,
        STAR,
        GRID,
        TWO_TOWNS,
        SCATTERED,
        LINE,
        /** Each station has three behind it that hear no other. */
        TREE
    }

    private static final int MOST_HOPS = 5;
    private static final int LONGEST_LINE = 8;

    /** A line is cut short where its routes would be too long. */
    static RandomMesh draw(Shape shape, int stations, int airRate, Random random) {
        int size = shape == Shape.LINE ? Math.min(stations, LONGEST_LINE) : stations;
        List<List<Integer>> channels =
                switch (shape) {
                    case SHARED -> List.of(range(0, size));
                    case STAR ->
                        IntStream.range(1, size).mapToObj(i -> List.of(0, i)).toList();
                    case TWO_TOWNS ->
                        List.of(range(0, size / 2), range(size / 2, size), List.of(size / 2 - 1, size / 2));
                    case LINE ->
                        IntStream.range(1, size)
                                .mapToObj(i -> List.of(i - 1, i))
                                .toList();
                    case TREE ->
                        IntStream.range(1, size)
                                .mapToObj(i -> List.of((i - 1) / 3, i))
                                .toList();
                    case GRID -> grid(size);
                    case SCATTERED -> scattered(size, random);
                };
        return new RandomMesh(shape, size, airRate, channels);
    }

    String nodes() {
        return IntStream.range(0, size)
                .mapToObj(i ->
                        ("  n%d: {interfaces: {radio: {address: 10.44.0.%d/24, layers: [{kiss: {tcp: '127.0.0.1:8001', "
                                        + "air-rate: %d}}, {ax25: {callsign: N0T%c%c, dsr: true}}]}}}\n")
                                .formatted(i, i + 1, airRate, 'A' + i / 26, 'A' + i % 26))
                .collect(Collectors.joining("", "nodes:\n", ""));
    }

    String links(boolean lastIsDeaf) {
        StringBuilder text = new StringBuilder("links:\n");
        for (List<Integer> channel : channels) {
            List<Integer> hearing = new ArrayList<>(channel);
            if (lastIsDeaf && hearing.remove(Integer.valueOf(size - 1))) {
                text.append("  - {endpoints: [n%d, %s], one-way: true}\n".formatted(size - 1, names(hearing)));
            }
            if (hearing.size() > 1) {
                text.append("  - [" + names(hearing) + "]\n");
            }
        }
        return text.toString();
    }

    @Override
    public String toString() {
        return shape + " of " + size + " at " + airRate;
    }

    /** The gateway is in the middle. */
    private static List<List<Integer>> grid(int size) {
        int width = (int) Math.ceil(Math.sqrt(size));
        int middle = size / width / 2 * width + (width - 1) / 2;
        List<double[]> places = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            int cell = i == 0 ? middle : i == middle ? 0 : i;
            places.add(new double[] {cell % width, Math.floorDiv(cell, width)});
        }
        return pairsWithin(1.1, places);
    }

    /** Each station stands near an earlier one, so the mesh is connected. */
    private static List<List<Integer>> scattered(int size, Random random) {
        List<double[]> places = new ArrayList<>(List.of(new double[] {0, 0}));
        List<Integer> hops = new ArrayList<>(List.of(0));
        while (places.size() < size) {
            int near = random.nextInt(places.size());
            double angle = random.nextDouble(2 * Math.PI);
            double distance = random.nextDouble(0.5, 0.99);
            if (hops.get(near) < MOST_HOPS) {
                places.add(new double[] {
                    places.get(near)[0] + distance * StrictMath.cos(angle),
                    places.get(near)[1] + distance * StrictMath.sin(angle)
                });
                hops.add(hops.get(near) + 1);
            }
        }
        return pairsWithin(1, places);
    }

    private static List<List<Integer>> pairsWithin(double range, List<double[]> places) {
        List<List<Integer>> pairs = new ArrayList<>();
        for (int a = 0; a < places.size(); a++) {
            for (int b = 0; b < a; b++) {
                if (StrictMath.hypot(places.get(a)[0] - places.get(b)[0], places.get(a)[1] - places.get(b)[1])
                        < range) {
                    pairs.add(List.of(b, a));
                }
            }
        }
        return pairs;
    }

    private static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }

    private static String names(List<Integer> stations) {
        return stations.stream().map(i -> "n" + i).collect(Collectors.joining(", "));
    }
}
