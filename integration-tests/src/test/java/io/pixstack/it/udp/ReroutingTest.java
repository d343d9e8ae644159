package io.pixstack.it.udp;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Five real processes in a ring, from generation 3 files. From src, dst is two hops one way and three the other. */
class ReroutingTest {
    private static final List<String> RING = List.of("src", "short", "dst", "long2", "long1");
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final String SHORT = "10.0.0.2";
    private static final String LONG1 = "10.0.4.1";
    /** The address that dst has towards long2, which stays up throughout. */
    private static final String DST = "10.0.2.1";

    private final List<Child> nodes = new ArrayList<>();

    @AfterEach
    void stop() {
        nodes.forEach(Child::kill);
    }

    @Test
    void textArrivesBeforeAndAfterTheShortPathGoesDown(@TempDir Path folder) throws Exception {
        List<Integer> ports = freePorts();
        for (int i = 0; i < RING.size(); i++) {
            Path file = Project.write(folder.resolve(RING.get(i) + ".lnx"), lnx(i, ports));
            nodes.add(new Child(Project.pixstack("run", file)));
        }
        Child src = nodes.get(0);
        Child router = nodes.get(1);
        Child dst = nodes.get(2);

        repeat(src, "lr", src, DST + "\\s+" + SHORT + "\\s");
        repeat(src, "send " + DST + " 0 before", dst, "payload +: before");

        router.type("down 1");
        router.await("interface 1 is now disabled", PATIENCE);

        repeat(src, "send " + DST + " 0 after", dst, "payload +: after");
        repeat(src, "lr", src, DST + "\\s+" + LONG1 + "\\s");
    }

    private static void repeat(Child typist, String command, Child printer, String regex) throws InterruptedException {
        Pattern wanted = Pattern.compile(regex);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!wanted.matcher(printer.transcript()).find() && System.nanoTime() - deadline < 0) {
            typist.type(command);
            Thread.sleep(100);
        }
        assertThat(printer.transcript()).containsPattern(wanted);
    }

    /** Link k leads from node k, at 10.0.k.1, to the next, at 10.0.k.2. Interface 1 of each node is that link. */
    private static String lnx(int node, List<Integer> ports) {
        int previous = (node + RING.size() - 1) % RING.size();
        return "localhost " + ports.get(node) + "\n"
                + "localhost " + ports.get(previous) + " 10.0." + previous + ".2 10.0." + previous + ".1\n"
                + "localhost " + ports.get((node + 1) % RING.size()) + " 10.0." + node + ".1 10.0." + node + ".2\n";
    }

    private static List<Integer> freePorts() throws IOException {
        Set<Integer> ports = new LinkedHashSet<>();
        while (ports.size() < RING.size()) {
            try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
                ports.add(socket.getLocalPort());
            }
        }
        return List.copyOf(ports);
    }
}
