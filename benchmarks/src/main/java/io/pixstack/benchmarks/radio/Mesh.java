package io.pixstack.benchmarks.radio;

import io.pixstack.benchmarks.NodeProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;

/** A PixStack station on each modem of a bench, each in a namespace that has the station's name. */
final class Mesh {
    /** Callsigns with little in common, since like ones might compress. */
    static final List<String> CALLSIGNS = List.of("KD2XQP-7", "W6RFT-1", "VE3MLH-12", "G8JNC-4");

    private static final Duration QUIET = Duration.ofSeconds(5);
    private static final Duration PING_LIMIT = Duration.ofSeconds(90);
    private static final int WARM_UP_TRIES = 5;

    /** Starting a station takes more of the processor than all its later work, so the benches take turns. */
    static final Semaphore STARTING = new Semaphore(1, true);

    private final Bench bench;
    private final Settings settings;
    private final Access access;

    private Mesh(Bench bench, Settings settings, Access access) {
        this.access = access;
        this.bench = bench;
        this.settings = settings;
    }

    /** Starts the stations, and measures once the ends have pinged each other and the channel is quiet again. */
    static Trials.Measurement running(
            Settings settings, Access access, List<String> timing, Trials.Measurement measurement) {
        return bench -> {
            Mesh mesh = new Mesh(bench, settings, access);
            STARTING.acquire();
            try {
                mesh.start(timing);
            } finally {
                STARTING.release();
            }
            try {
                mesh.warmUp();
                return measurement.on(bench);
            } finally {
                mesh.keepStats();
            }
        };
    }

    static String address(Bench bench, String station) {
        return "10.44.0." + (bench.channel.stations().indexOf(station) + 1);
    }

    /** The round trip of one ping by the host's own command, in seconds. */
    static double ping(Bench bench, String from, String to) throws IOException, InterruptedException {
        NodeProcess ping = bench.net.start(from, "ping", "-nc1", "-W" + PING_LIMIT.toSeconds(), address(bench, to));
        ping.await("packets transmitted");
        return ping.linesWith(" time=").stream()
                .map(line -> Double.parseDouble(line.text().replaceAll(".* time=([0-9.]+) ms.*", "$1")) / 1000)
                .findFirst()
                .orElse(Samples.UNFINISHED);
    }

    private void start(List<String> timing) throws IOException, InterruptedException {
        List<NodeProcess> nodes = new ArrayList<>();
        for (String station : bench.channel.stations()) {
            bench.net.add(station);
            Path file = Files.writeString(bench.logs.resolve(station + ".yaml"), describe(station, timing));
            nodes.add(bench.start(station + "-monitor", station, pixstack(station, "run", file.toString())));
        }
        for (NodeProcess node : nodes) {
            node.type("li");
            node.await("^radio ");
            if (settings.keep != null) {
                node.type("monitor");
            }
        }
        if (access == Access.TUN) {
            awaitHosts();
        }
    }

    private void awaitHosts() throws IOException, InterruptedException {
        for (String station : bench.channel.stations()) {
            bench.net
                    .start(station, "sh", "-c", "until ip route | grep 10.44.0.0/24; do sleep 0.2; done")
                    .await("10.44.0.0/24");
        }
        if (settings.keep != null) {
            for (String end : List.of(Channel.NEAR, bench.channel.far())) {
                bench.start(
                        end + "-tcpdump", end, "tcpdump", "-ntl", "--immediate-mode", "-i", "any", "net 10.44.0.0/24");
            }
        }
    }

    private String describe(String station, List<String> timing) throws IOException, InterruptedException {
        List<String> kiss = new ArrayList<>(List.of(connect(station), "air-rate: " + bench.channel.rate()));
        kiss.addAll(timing);
        kiss.addAll(settings.kiss);
        return """
                name: %s
                interfaces:
                  radio:
                    address: %s/24
                    layers:
                      - kiss: {%s}
                      - ax25: {callsign: %s, dsr: %s}
                protocols: [%s]
                """.formatted(
                        station,
                        address(bench, station),
                        String.join(", ", kiss),
                        CALLSIGNS.get(bench.channel.stations().indexOf(station)),
                        settings.dsr.isEmpty() ? "true" : "{" + String.join(", ", settings.dsr) + "}",
                        protocol(station));
    }

    private String protocol(String station) {
        String far = bench.channel.far();
        if (access == Access.TUN) {
            return "{tun: {" + String.join(", ", settings.tun) + "}}";
        }
        if (station.equals(Channel.NEAR)) {
            return "{ports: {forward: {%1$s: '%2$s:%1$s'}}}".formatted(Access.HTTP_PORT, address(bench, far));
        }
        return station.equals(far) ? "{ports: {expose: {%1$s: %1$s}}}".formatted(Access.HTTP_PORT) : "";
    }

    /** Brings a station's modem within its reach, and returns the options of {@code kiss} that name it. */
    private String connect(String station) throws IOException, InterruptedException {
        if (settings.serial) {
            return "serial: " + bench.variable(station + "_PTY") + ", buffer: 4096";
        }
        String modem = "UNIX-CONNECT:" + bench.socket(station, "KISS");
        bench.net
                .start(station, "socat", "-d", "-d", "TCP4-LISTEN:8001,bind=127.0.0.1,nodelay", modem)
                .await("listening on");
        return "tcp: 127.0.0.1:8001";
    }

    private void warmUp() throws IOException, InterruptedException {
        reach(Channel.NEAR, bench.channel.far());
        reach(bench.channel.far(), Channel.NEAR);
        if (bench.air().awaitQuiet(QUIET, PING_LIMIT) == Samples.UNFINISHED) {
            throw new IOException("the channel did not fall quiet after the first pings");
        }
    }

    private void reach(String from, String to) throws IOException, InterruptedException {
        for (int tries = 0; tries < WARM_UP_TRIES; tries++) {
            if (answers(from, to)) {
                return;
            }
        }
        throw new IOException(to + " answered none of " + WARM_UP_TRIES + " pings from " + from);
    }

    /** Without tun only the station itself can ping. */
    private boolean answers(String from, String to) throws IOException, InterruptedException {
        if (access == Access.TUN) {
            return ping(bench, from, to) != Samples.UNFINISHED;
        }
        NodeProcess ping = bench.net.start(from, pixstack(from, "ctl", "ping " + address(bench, to) + " --count 1"));
        return ping.await("packets transmitted").text().contains("1 received");
    }

    private void keepStats() throws IOException, InterruptedException {
        if (settings.keep != null) {
            for (String station : bench.channel.stations()) {
                bench.start(station + "-stats", station, pixstack(station, "ctl", "stats"))
                        .endsWithin(PING_LIMIT);
            }
        }
    }

    private String[] pixstack(String station, String command, String argument) throws IOException {
        Path home = access.folder(bench, station);
        return access.command(
                "env",
                "XDG_STATE_HOME=" + home,
                settings.launcher.toString(),
                command,
                "--socket=" + home.resolve("ctl"),
                argument);
    }
}
