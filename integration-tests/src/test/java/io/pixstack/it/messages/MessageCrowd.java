package io.pixstack.it.messages;

import io.pixstack.api.util.Durations;
import io.pixstack.it.RadioCrowd;
import io.pixstack.messages.MessagesProtocol;
import io.pixstack.messages.TextMessage.State;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Twenty stations on one 1200 bit/s mesh that start together, and write to each other. */
final class MessageCrowd implements AutoCloseable {
    static final int STATIONS = 20;
    private static final Duration INTERVAL = Duration.ofMinutes(5);

    /** Who hears whom. */
    enum Shape {
        IN_RANGE,
        /** Nineteen hear only n0. */
        HUB,
        /** Four by five, with n0 in a corner. Each hears up to four others. */
        GRID,
        /** Random places in a square whose side is three times the range. */
        FIELD
    }

    /** Who writes to whom. */
    enum Pattern {
        RANDOM,
        PAIRS,
        TO_ONE
    }

    private record Send(Duration at, int from, int to) {}

    private static final class Sent {
        final Duration at;

        @Nullable
        Duration took;

        Sent(Duration at) {
            this.at = at;
        }
    }

    final Lab lab;
    private final RandomGenerator random;
    private final List<Sent> sent = new ArrayList<>();

    MessageCrowd(Path folder, Shape shape, int seed) {
        random = new SplittableRandom(seed);
        RadioCrowd crowd = new RadioCrowd(STATIONS)
                .withAX25(number -> "dsr: true, beacon: {}")
                .running("{messages: {}}");
        links(shape).forEach(pair -> crowd.link(pair[0], pair[1]));
        lab = crowd.load(folder, seed);
    }

    /** Has each station send every five minutes, from the first moment. In step, all send in the same second. */
    void write(Pattern pattern, boolean inStep, Duration length) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, STATIONS).boxed().toList());
        Collections.shuffle(order, new Random(random.nextLong()));
        List<Send> sends = new ArrayList<>();
        for (int from = 0; from < STATIONS; from++) {
            Duration phase = inStep ? Duration.ZERO : Durations.upTo(INTERVAL, random);
            for (Duration at = phase; at.compareTo(length) < 0; at = at.plus(INTERVAL)) {
                int to = pattern == Pattern.PAIRS
                        ? order.get(order.indexOf(from) ^ 1)
                        : pattern == Pattern.TO_ONE && from != 0 ? 0 : anyBut(from);
                sends.add(new Send(lab.elapsed().plus(at), from, to));
            }
        }
        sends.sort(Comparator.comparing(Send::at));
        for (Send send : sends) {
            lab.runFor(send.at.minus(lab.elapsed()));
            send(send.from, callsign(send.to));
        }
    }

    int anyBut(int station) {
        return (station + 1 + random.nextInt(STATIONS - 1)) % STATIONS;
    }

    static String callsign(int station) {
        return "N" + station + "T";
    }

    /** Sends 20 to 160 random characters, which compress worse than words. */
    void send(int from, String to) {
        String text = random.ints(random.nextInt(20, 161), '!', '~' + 1)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        MessagesProtocol messages = MessagesLabTest.messages(lab, "n" + from);
        Sent message = new Sent(lab.elapsed());
        sent.add(message);
        var unused = messages.send(to, text)
                .thenAccept(queued -> messages.watch(changed -> {
                    if (changed.id() == queued.id() && changed.state() == State.DELIVERED) {
                        message.took = lab.elapsed().minus(message.at);
                    }
                }));
    }

    /** Returns the share of the messages sent between two times whose receipts came within a limit. */
    double confirmed(Duration from, Duration until, Duration limit) {
        return sent.stream()
                .filter(each -> each.at.compareTo(from) >= 0 && each.at.compareTo(until) < 0)
                .mapToInt(each -> each.took != null && each.took.compareTo(limit) <= 0 ? 1 : 0)
                .average()
                .orElseThrow();
    }

    @Override
    public void close() {
        lab.close();
    }

    private List<int[]> links(Shape shape) {
        while (true) {
            double[] x = random.doubles(STATIONS, 0, 3).toArray();
            double[] y = random.doubles(STATIONS, 0, 3).toArray();
            List<int[]> links = new ArrayList<>();
            for (int a = 0; a < STATIONS; a++) {
                for (int b = a + 1; b < STATIONS; b++) {
                    boolean inRange =
                            switch (shape) {
                                case IN_RANGE -> true;
                                case HUB -> a == 0;
                                case GRID -> b == a + 4 || (b == a + 1 && b % 4 != 0);
                                case FIELD -> Math.hypot(x[a] - x[b], y[a] - y[b]) <= 1;
                            };
                    if (inRange) {
                        links.add(new int[] {a, b});
                    }
                }
            }
            if (isOneMesh(links)) {
                return links;
            }
        }
    }

    /** Returns whether every two stations are within DSR's eight hops. */
    private static boolean isOneMesh(List<int[]> links) {
        int[] reached =
                IntStream.range(0, STATIONS).map(station -> 1 << station).toArray();
        for (int hop = 0; hop < 8; hop++) {
            int[] before = reached.clone();
            for (int[] link : links) {
                reached[link[0]] |= before[link[1]];
                reached[link[1]] |= before[link[0]];
            }
        }
        return IntStream.of(reached).allMatch(all -> Integer.bitCount(all) == STATIONS);
    }
}
