package io.pixstack.benchmarks.radio;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** What can be measured of AX.25 links. Each method queues its trials and returns at once. */
final class LinkCases {
    private static final int FILE_BYTES = 20 * 1024;
    private static final int MESSAGE_BYTES = 5 * 1024;

    private final Settings settings;
    private final Trials trials;

    LinkCases(Settings settings, Trials trials) {
        this.settings = settings;
        this.trials = trials;
    }

    Supplier<Samples> direWolfToItself(Channel channel, boolean afterXID) {
        return betweenModems(afterXID ? "link-direwolf-xid" : "link-direwolf", channel, ConnectedMode.CALLED, afterXID);
    }

    Supplier<Samples> oldDireWolfToItself(Channel channel) {
        return betweenModems("link-direwolf-2.0", channel, ConnectedMode.OLD_STATION, false);
    }

    Supplier<Samples> toDireWolf(Channel channel, AGWNode node) {
        return trials.queue("link-" + name(node), channel, bench -> {
            try (ConnectedMode link = nodeToModem(bench, node)) {
                return List.of(link.transfer(FILE_BYTES, false, settings.limit));
            }
        });
    }

    Supplier<Samples> fromDireWolf(Channel channel, boolean afterXID) {
        return trials.queue(afterXID ? "link-called-xid" : "link-called", channel, bench -> {
            AGWNode.PLAIN.start(bench, settings, List.of(channel.far()));
            try (ConnectedMode link =
                    ConnectedMode.between(bench.socket(Channel.NEAR, "AGW"), server(bench, channel.far()))) {
                return List.of(link.transfer(FILE_BYTES, afterXID, settings.limit));
            }
        });
    }

    Supplier<Samples> acrossMesh(Channel channel) {
        return trials.queue("mesh-link", channel, bench -> {
            AGWNode.MESH.start(bench, settings, channel.stations());
            try (ConnectedMode link =
                    ConnectedMode.between(server(bench, Channel.NEAR), server(bench, channel.far()))) {
                return List.of(link.transfer(MESSAGE_BYTES, false, settings.limit));
            }
        });
    }

    Supplier<Samples> call(Channel channel, AGWNode node) {
        return trials.queue("call-" + name(node), channel, bench -> {
            try (ConnectedMode link = nodeToModem(bench, node)) {
                return List.of(link.call(settings.limit));
            }
        });
    }

    Supplier<Samples> pat(Channel channel, AGWNode node) {
        return trials.queue("pat", channel, bench -> {
            node.start(bench, settings, channel.stations());
            return List.of(Pat.find(settings.pat).send(bench, Content.RANDOM.bytes(MESSAGE_BYTES), settings.limit));
        });
    }

    private Supplier<Samples> betweenModems(String kind, Channel channel, String called, boolean afterXID) {
        return trials.queue(kind, channel, bench -> {
            try (ConnectedMode link = ConnectedMode.betweenModems(bench, called)) {
                return List.of(link.transfer(FILE_BYTES, afterXID, settings.limit));
            }
        });
    }

    private ConnectedMode nodeToModem(Bench bench, AGWNode node) throws IOException, InterruptedException {
        node.start(bench, settings, List.of(Channel.NEAR));
        return ConnectedMode.between(server(bench, Channel.NEAR), bench.socket(bench.channel.far(), "AGW"));
    }

    private static Path server(Bench bench, String station) throws IOException, InterruptedException {
        return bench.socket(AGWNode.port(bench, station));
    }

    private static String name(AGWNode node) {
        return node.name().toLowerCase(Locale.ROOT);
    }
}
