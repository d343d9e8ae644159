package io.pixstack.it.tun;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.*;
import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.RadioBench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The whole pile on real modems: TUN, IP, DSR, AX.25 and KISS. {@code -Dpixstack.tune-tcp=false} leaves TCP as it is. */
@Execution(ExecutionMode.CONCURRENT)
class CurlOverRadioTest {
    private static final Duration PATIENCE = Duration.ofMinutes(6);
    private static final boolean TUNE_TCP = Boolean.parseBoolean(System.getProperty("pixstack.tune-tcp", "true"));

    @TempDir
    Path folder;

    @Test
    void curlFetchesAFileFromAServerTwoHopsAway() throws IOException {
        Hosts.requireTUN();
        Peers.require("curl", "curl");
        byte[] data = new byte[2048];
        new Random(1).nextBytes(data);
        Files.write(folder.resolve("file"), data);
        Path fetched = folder.resolve("fetched");

        try (RadioBench bench = new RadioBench(9600, "A:B", "B:C");
                Namespaces net = new Namespaces("A", "B", "C")) {
            List<Child> stations =
                    List.of(station(bench, net, "A", 1), station(bench, net, "B", 2), station(bench, net, "C", 3));
            // The ordinary HTTPServer would look up its own name first.
            net.start("C", List.of("python3", "-c", """
                    import http.server, os, socketserver, sys
                    os.chdir(sys.argv[1])
                    socketserver.TCPServer(('', 80), http.server.SimpleHTTPRequestHandler).serve_forever()
                    """, folder.toString()));
            for (String name : List.of("A", "B", "C")) {
                Hosts.until(net, name, "ip route | grep 10.44.0.0/24");
            }
            Hosts.until(net, "C", "ss -tln | grep :80");

            Child.Result curl = net.start(
                            "A",
                            List.of(
                                    "curl",
                                    "-fsS",
                                    "--noproxy",
                                    "*",
                                    "--max-time",
                                    "300",
                                    "-o",
                                    fetched.toString(),
                                    "-w",
                                    "connected after %{time_connect} s, fetched after %{time_total} s",
                                    "http://10.44.0.3/file"))
                    .finish(PATIENCE);

            System.out.println(curl.output());
            for (String name : List.of("A", "C")) {
                System.out.println(net.sh(name, "ip route; grep ^Tcp: /proc/net/snmp"));
            }
            String route = net.sh("A", "ip route; tc qdisc show dev pix0");
            for (Child station : stations) {
                station.type("stats");
                System.out.println(station.finish(PATIENCE).output());
            }
            assertThat(curl.status()).as(curl.output()).isZero();
            assertThat(fetched).hasBinaryContent(data);
            assertThat(stations.get(1).transcript()).contains("packets-relayed");
            assertThat(stations).noneMatch(station -> station.transcript().contains("fragments-created"));
            if (TUNE_TCP) {
                assertThat(route).contains("congctl reno", "quickack 1", "rto_min lock", "pfifo_fast");
                assertThat(stations.get(2).transcript()).contains("windows-lowered");
            }
        }
    }

    private Child station(RadioBench bench, Namespaces net, String name, int number) {
        return Hosts.run(net, name, folder, """
                interfaces:
                  radio:
                    address: 10.44.0.%1$d/24
                    layers:
                      - kiss: {serial: %2$s, air-rate: 9600, buffer: 4096}
                      - ax25: {callsign: N0CALL-%1$d, dsr: true}
                protocols:
                  - tun: {device: pix0, tune-tcp: %3$s}
                """.formatted(number, bench.pseudoTerminal(name), TUNE_TCP));
    }
}
