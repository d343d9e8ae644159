package io.pixstack.it.release;

import static io.pixstack.it.release.Build.PATIENCE;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes of both builds in a line, joined by AXUDP on loopback. */
class MixedProcessesTest {
    @TempDir
    Path folder;

    @Test
    void longPingsCrossANewRelayBetweenANewAndAnOldStation() throws IOException {
        List<Integer> ports = freePorts();
        try (Child old = start(Build.RELEASED, 3, ports);
                Child relay = start(Build.NEW, 2, ports);
                Child first = start(Build.NEW, 1, ports)) {
            for (Child station : List.of(old, relay, first)) {
                station.type("show routes");
                station.await("10.44.0.0/24", PATIENCE);
            }

            first.type("ping 10.44.0.3 --size 3000 --count 2 --timeout 30s");
            first.await("2 packets transmitted, 2 received", PATIENCE);
            old.type("ping 10.44.0.1 --size 3000 --count 2 --timeout 30s");
            old.await("2 packets transmitted, 2 received", PATIENCE);
            relay.type("show arq");
            relay.await("N0CALL-1 +idle", PATIENCE);
        }
    }

    private Child start(Build build, int number, List<Integer> ports) {
        String neighbors = IntStream.rangeClosed(1, ports.size())
                .filter(other -> Math.abs(other - number) == 1)
                .mapToObj(other -> "'127.0.0.1:" + ports.get(other - 1) + "'")
                .collect(Collectors.joining(", "));
        Path file = Project.write(
                folder.resolve("n" + number + ".yaml"), """
                interfaces:
                  link:
                    address: 10.44.0.%1$d/24
                    layers:
                      - axudp: {listen: '127.0.0.1:%2$d', neighbors: [%3$s]}
                      - ax25: {callsign: N0CALL-%1$d, dsr: true}
                """.formatted(number, ports.get(number - 1), neighbors));
        return new Child(build.pixstack("run", file));
    }

    private static List<Integer> freePorts() throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (DatagramSocket one = new DatagramSocket(0, loopback);
                DatagramSocket two = new DatagramSocket(0, loopback);
                DatagramSocket three = new DatagramSocket(0, loopback)) {
            return List.of(one.getLocalPort(), two.getLocalPort(), three.getLocalPort());
        }
    }
}
