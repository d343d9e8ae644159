package io.pixstack.benchmarks.radio;

import io.pixstack.benchmarks.radio.Row.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The rows and targets of connected mode. */
final class LinkRows {
    private static final double MOST_RATIO = 1.1;
    private static final int MESH_HOPS = 3;
    private static final int MESH_SECONDS = 60;

    private final Settings settings;
    private final LinkCases cases;

    LinkRows(Settings settings, LinkCases cases) {
        this.settings = settings;
        this.cases = cases;
    }

    List<Supplier<Row>> transfers() {
        List<Channel> channels = new ArrayList<>(oneHop());
        if (settings.rates.contains(Channel.FAST)) {
            channels.add(new Channel(Channel.FAST, 1, Parts.LOSS_PERCENT));
        }
        return channels.stream().flatMap(channel -> transfers(channel).stream()).toList();
    }

    List<Supplier<Row>> acrossMesh() {
        Channel channel = new Channel(Channel.FAST, MESH_HOPS, 0);
        Supplier<Samples> times = cases.acrossMesh(channel);
        return List.of(() -> new Row(
                List.of(channel.label(), times.get().summary()),
                List.of(new Verdict(
                        times.get().median() < MESH_SECONDS, channel.label() + " in under " + MESH_SECONDS + " s"))));
    }

    List<Supplier<Row>> calls() {
        return oneHop().stream().map(this::call).toList();
    }

    List<Supplier<Row>> pat() {
        return settings.channels().stream().map(this::pat).toList();
    }

    private List<Supplier<Row>> transfers(Channel channel) {
        Supplier<Samples> usual = better(cases.direWolfToItself(channel, false), cases.direWolfToItself(channel, true));
        Supplier<Samples> plain = cases.toDireWolf(channel, AGWNode.PLAIN);
        String name = channel.label() + ", ";
        return List.of(
                beside(name + "defaults", plain, usual),
                beside(name + "defaults, beside Dire Wolf held to 2.0", plain, cases.oldDireWolfToItself(channel)),
                beside(name + "version 2.2", cases.toDireWolf(channel, AGWNode.VERSION_2_2), usual),
                beside(name + "version 2.2, buffer 16384", cases.toDireWolf(channel, AGWNode.LARGE_BUFFER), usual),
                beside(
                        name + "Dire Wolf calls and sends",
                        better(cases.fromDireWolf(channel, false), cases.fromDireWolf(channel, true)),
                        usual));
    }

    /** Dire Wolf can send at once or after its XID exchange, and either may be the faster. A failure is never hidden. */
    private static Supplier<Samples> better(Supplier<Samples> one, Supplier<Samples> other) {
        return () -> Double.isNaN(one.get().median())
                        || one.get().median() <= other.get().median()
                ? one.get()
                : other.get();
    }

    private static Supplier<Row> beside(String name, Supplier<Samples> ours, Supplier<Samples> theirs) {
        return () -> {
            double ratio = ours.get().median() / theirs.get().median();
            return new Row(
                    List.of(name, ours.get().summary(), theirs.get().summary(), Samples.text(ratio)),
                    List.of(new Verdict(
                            ratio <= MOST_RATIO, name + ": at most " + MOST_RATIO + " times Dire Wolf's time")));
        };
    }

    private Supplier<Row> call(Channel channel) {
        Supplier<Samples> mesh = cases.call(channel, AGWNode.MESH);
        Supplier<Samples> plain = cases.call(channel, AGWNode.PLAIN);
        return () -> new Row(
                List.of(
                        channel.label(),
                        mesh.get().summary(),
                        plain.get().summary(),
                        Samples.text(mesh.get().median() - plain.get().median())),
                List.of());
    }

    private Supplier<Row> pat(Channel channel) {
        boolean direct = channel.hops() == 1;
        String name = channel.label() + (direct ? ", plain AX.25" : ", mesh");
        Supplier<Samples> times = cases.pat(channel, direct ? AGWNode.PLAIN : AGWNode.MESH);
        return () -> new Row(
                List.of(name, times.get().summary()),
                List.of(new Verdict(
                        times.get().seconds().stream().allMatch(Double::isFinite),
                        name + ": the attachment arrives intact in every round")));
    }

    private List<Channel> oneHop() {
        return settings.rates.stream().map(rate -> new Channel(rate, 1, 0)).toList();
    }
}
