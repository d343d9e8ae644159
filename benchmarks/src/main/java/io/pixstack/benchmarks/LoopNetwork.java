package io.pixstack.benchmarks;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Seven real nodes on loopback, from generation 3 {@code .lnx} files.
 *
 * <pre>
 * src - srcR ---- short ---- dstR - dst
 *          \                /
 *           long1 ---- long2
 * </pre>
 */
final class LoopNetwork implements AutoCloseable {
    private static final List<String> NODES = List.of("src", "srcR", "short", "long1", "long2", "dstR", "dst");

    private record Link(String left, String right) {}

    /** Link k joins 10.0.k.1, on the left, and 10.0.k.2. */
    private static final List<Link> LINKS = List.of(
            new Link("src", "srcR"),
            new Link("srcR", "short"),
            new Link("short", "dstR"),
            new Link("srcR", "long1"),
            new Link("long1", "long2"),
            new Link("long2", "dstR"),
            new Link("dstR", "dst"));

    static final String DESTINATION = "10.0.6.2";
    /** The address at which srcR reaches short. */
    static final String SHORT = "10.0.1.2";

    private final Map<String, NodeProcess> nodes = new LinkedHashMap<>();
    private final Path folder;

    LoopNetwork() throws IOException {
        folder = Files.createTempDirectory("pixstack-loop");
    }

    void start(Path pixstack) throws IOException {
        Map<String, Integer> ports = freePorts();
        for (String name : NODES) {
            nodes.put(
                    name,
                    new NodeProcess(List.of(
                            pixstack.toString(),
                            "run",
                            Files.writeString(file(name), lnx(name, ports)).toString())));
        }
    }

    NodeProcess node(String name) {
        return Objects.requireNonNull(nodes.get(name));
    }

    @Override
    public void close() throws IOException {
        nodes.values().forEach(NodeProcess::close);
        for (String name : NODES) {
            Files.deleteIfExists(file(name));
        }
        Files.delete(folder);
    }

    private Path file(String name) {
        return folder.resolve(name + ".lnx");
    }

    private static String lnx(String name, Map<String, Integer> ports) {
        StringBuilder text = new StringBuilder("localhost " + ports.get(name) + "\n");
        for (int k = 0; k < LINKS.size(); k++) {
            Link link = LINKS.get(k);
            String left = "10.0." + k + ".1";
            String right = "10.0." + k + ".2";
            if (link.left().equals(name)) {
                text.append("localhost " + ports.get(link.right()) + " " + left + " " + right + "\n");
            } else if (link.right().equals(name)) {
                text.append("localhost " + ports.get(link.left()) + " " + right + " " + left + "\n");
            }
        }
        return text.toString();
    }

    private static Map<String, Integer> freePorts() throws IOException {
        Map<String, Integer> ports = new HashMap<>();
        while (ports.size() < NODES.size()) {
            try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
                if (!ports.containsValue(socket.getLocalPort())) {
                    ports.put(NODES.get(ports.size()), socket.getLocalPort());
                }
            }
        }
        return ports;
    }
}
