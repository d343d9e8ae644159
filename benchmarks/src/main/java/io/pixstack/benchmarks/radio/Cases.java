package io.pixstack.benchmarks.radio;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** The things that can be measured on a channel. Each method queues its trials and returns at once. */
final class Cases {
    private static final List<String> QUICK_TIMING = List.of("txdelay: 10", "persist: 255", "slottime: 1", "txtail: 2");

    /** How long the channel must stay quiet before an abandoned download is taken to have left it. */
    private static final Duration GONE = Duration.ofSeconds(60);

    private static final int PINGS = 10;
    private static final Duration BEFORE_PING = Duration.ofSeconds(3);

    private final Settings settings;
    private final Trials trials;

    Cases(Settings settings, Trials trials) {
        this.settings = settings;
        this.trials = trials;
    }

    Supplier<Samples> fetch(Channel channel, Content content) {
        return onMesh("fetch-" + content.label(), channel, download(Access.TUN, content));
    }

    Supplier<Samples> fetchThroughPorts(Channel channel, Content content) {
        return trials.queue(
                "ports-" + content.label(),
                channel,
                Mesh.running(settings, Access.PORTS, List.of(), download(Access.PORTS, content)));
    }

    Supplier<Samples> quickFetch(Channel channel) {
        return trials.queue(
                "quick",
                channel,
                Mesh.running(settings, Access.TUN, QUICK_TIMING, download(Access.TUN, Content.RANDOM)));
    }

    Supplier<Samples> connectedMode(Channel channel, boolean afterXID) {
        return trials.queue(afterXID ? "direwolf-xid" : "direwolf", channel, bench -> {
            try (ConnectedMode link = ConnectedMode.betweenModems(bench, ConnectedMode.CALLED)) {
                return List.of(link.transfer(channel.fileBytes(), afterXID, settings.limit));
            }
        });
    }

    Supplier<Samples> ssh(Channel channel) {
        return onMesh("ssh", channel, bench -> List.of(SecureShell.time(bench, settings.limit)));
    }

    Supplier<Samples> abandon(Channel channel) {
        return onMesh("abandon", channel, bench -> {
            Download download = Download.underWay(bench, settings.limit);
            leaveStep();
            download.abandon();
            return List.of(bench.air().awaitQuiet(GONE, settings.limit));
        });
    }

    Supplier<Samples> quietPing(Channel channel) {
        return onMesh("ping", channel, bench -> {
            List<Double> trips = new ArrayList<>();
            while (trips.size() < PINGS) {
                trips.add(ping(bench));
                bench.air().awaitQuiet(BEFORE_PING, settings.limit);
            }
            return trips;
        });
    }

    Supplier<Samples> busyPing(Channel channel) {
        return onMesh("ping-busy", channel, bench -> {
            Download download = Download.underWay(bench, settings.limit);
            List<Double> trips = new ArrayList<>();
            while (trips.size() < PINGS) {
                leaveStep();
                trips.add(ping(bench));
            }
            download.abandon();
            return trips;
        });
    }

    private Supplier<Samples> onMesh(String kind, Channel channel, Trials.Measurement measurement) {
        return trials.queue(kind, channel, Mesh.running(settings, Access.TUN, List.of(), measurement));
    }

    private Trials.Measurement download(Access access, Content content) {
        return bench -> List.of(Download.time(bench, access, content, settings.limit));
    }

    private static double ping(Bench bench) throws IOException, InterruptedException {
        return Mesh.ping(bench, Channel.NEAR, bench.channel.far());
    }

    /** Waits a random time, or the next step would always come just after a burst has arrived. */
    private static void leaveStep() throws InterruptedException {
        Thread.sleep(ThreadLocalRandom.current().nextLong(10_000));
    }
}
