package io.pixstack.benchmarks.radio;

import io.pixstack.benchmarks.NodeProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A kind of node that offers AGW. It runs in the modems' namespace, and has sent nothing when a trial begins. */
enum AGWNode {
    PLAIN("", ""),
    VERSION_2_2("", ", connected: {version: '2.2'}"),
    LARGE_BUFFER(", buffer: 16384", ", connected: {version: '2.2'}"),
    MESH("", ", dsr: true");

    private static final int FIRST_PORT = 8001;

    /** Dire Wolf can take a second to start reading from a new TCP client, which is no part of a call. */
    private static final long UNTIL_READ_MILLIS = 2000;

    private final String kiss;
    private final String ax25;

    AGWNode(String kiss, String ax25) {
        this.kiss = kiss;
        this.ax25 = ax25;
    }

    /** The TCP port of the AGW server at a station. */
    static int port(Bench bench, String station) {
        return FIRST_PORT + bench.channel.stations().indexOf(station);
    }

    /** Starts such a node at each of some stations. */
    void start(Bench bench, Settings settings, List<String> stations) throws IOException, InterruptedException {
        Mesh.STARTING.acquire();
        try {
            for (String station : stations) {
                startOne(bench, settings, station);
            }
        } finally {
            Mesh.STARTING.release();
        }
        TimeUnit.MILLISECONDS.sleep(UNTIL_READ_MILLIS);
    }

    private void startOne(Bench bench, Settings settings, String station) throws IOException, InterruptedException {
        Path file = Files.writeString(bench.logs.resolve(station + ".yaml"), describe(bench, settings, station));
        NodeProcess node = bench.start(
                station + "-monitor",
                Bench.MODEMS,
                "env",
                "XDG_STATE_HOME=" + bench.scratch,
                settings.launcher.toString(),
                "run",
                "--socket=" + bench.scratch.resolve(station + ".ctl"),
                file.toString());
        node.type("li");
        node.await("^radio ");
        if (settings.keep != null) {
            node.type("monitor");
        }
    }

    private String describe(Bench bench, Settings settings, String station) throws IOException {
        List<String> options = new ArrayList<>(List.of("air-rate: " + bench.channel.rate() + kiss));
        options.addAll(settings.kiss);
        return """
                name: %s
                interfaces:
                  radio:
                    address: %s/24
                    layers:
                      - kiss: {tcp: 127.0.0.1:%s, %s}
                      - ax25: {callsign: %s%s}
                protocols: [{agw: {listen: '127.0.0.1:%d'}}]
                """.formatted(
                        station,
                        Mesh.address(bench, station),
                        bench.variable(station + "_KISS_PORT"),
                        String.join(", ", options),
                        Mesh.CALLSIGNS.get(bench.channel.stations().indexOf(station)),
                        ax25,
                        port(bench, station));
    }
}
