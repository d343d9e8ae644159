package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** AXUDP against {@code ax25ipd}, which a second node uses as its TNC. */
class AX25IPDTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @TempDir
    Path folder;

    private boolean mesh;

    /** On the mesh, the station that b's frames name lies beyond the one that ax25ipd has a route to. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void broadcastsAndUnicastsCrossItBothWays(boolean mesh) throws IOException {
        this.mesh = mesh;
        String ax25ipd = Peers.require("ax25ipd", "ax25-apps").toString();
        String socat = Peers.require("socat", "socat").toString();
        Path host = folder.resolve("host");
        Path tnc = folder.resolve("tnc");
        int ours;
        int theirs;
        int beyond;
        try (DatagramSocket one = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket other = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket third = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            beyond = third.getLocalPort();
            ours = one.getLocalPort();
            theirs = other.getLocalPort();
        }
        Path settings = Project.write(folder.resolve("ax25ipd.conf"), """
                socket udp %d
                mode tnc
                device %s
                speed 9600
                loglevel 0
                broadcast QST-0 CQ-0
                route N0AAA-0 127.0.0.1 udp %d bd
                """.formatted(theirs, tnc, ours));
        try (Child cable = new Child(List.of(socat, "-d", "-d", "PTY,rawer,link=" + host, "PTY,rawer,link=" + tnc))) {
            cable.await("starting data transfer", PATIENCE);
            try (Child gateway = new Child(List.of(ax25ipd, "-f", "-c", settings.toString()));
                    Child a = station(
                            1,
                            "N0AAA",
                            "axudp: {listen: '127.0.0.1:%d', neighbors: {N0BBB: '127.0.0.1:%d', N0CCC: '127.0.0.1:%d'}}"
                                    .formatted(ours, theirs, beyond));
                    Child c = station(
                            3,
                            "N0CCC",
                            "axudp: {listen: '127.0.0.1:%d', neighbors: ['127.0.0.1:%d']}".formatted(beyond, ours));
                    Child b = station(
                            2,
                            "N0BBB",
                            "kiss: {serial: '%s', air-rate: 1M, txdelay: 0, txtail: 0, persist: 255}"
                                    .formatted(host))) {
                assertThat(ping(a, "10.44.0.2 --size 600"))
                        .as(() -> a.transcript() + gateway.transcript())
                        .isEqualTo(2);
                assertThat(ping(b, mesh ? "10.44.0.3" : "10.44.0.1"))
                        .as(() -> b.transcript() + c.transcript())
                        .isEqualTo(2);
            }
        }
    }

    private Child station(int number, String callsign, String bottom) {
        Path file = Project.write(folder.resolve(callsign + ".yaml"), """
                name: station%1$d
                interfaces:
                  link:
                    address: 10.44.0.%1$d/24
                    layers:
                      - %2$s
                      - ax25: {callsign: %3$s, dsr: %4$s}
                """.formatted(number, bottom, callsign, mesh));
        Child station = new Child(Project.pixstack("run", file));
        station.type("li");
        station.await("link.* up", PATIENCE);
        return station;
    }

    private static int ping(Child from, String arguments) {
        from.type("ping " + arguments + " --count 2 --interval 100ms");
        return Integer.parseInt(from.await("^\\d+ packets transmitted, (\\d+) received", PATIENCE)
                .group(1));
    }
}
