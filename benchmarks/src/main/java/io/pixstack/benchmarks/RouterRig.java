package io.pixstack.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A sender, a router and a sink, each in a namespace of its own, or for UDP links all on one loopback. */
final class RouterRig implements AutoCloseable {
    static final int SECONDS = 3;

    private final Namespaces net;
    private final Path folder;
    private final String load;
    private String sender = "from";
    private String receiver = "to";
    private String flood = "";

    RouterRig(String name, Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        load = folder.resolve("load").toString();
        net = new Namespaces(name);
        net.add("router");
    }

    RouterRig kernel() throws IOException, InterruptedException {
        wire(10);
        net.sh(
                "router",
                "ip address add 10.1.0.1/24 dev from && ip address add 10.2.0.1/24 dev to && ip route add 20.0.0.0/7 via 10.2.0.2 && echo 1 > /proc/sys/net/ipv4/ip_forward");
        return this;
    }

    NodeProcess ethernetNode(Path pixstack, int routes, String javaOptions) throws IOException, InterruptedException {
        wire(routes);
        StringBuilder text = new StringBuilder("""
                interfaces:
                  from: {address: 10.1.0.1/24, layers: [{ethernet: {device: from}}]}
                  to: {address: 10.2.0.1/24, layers: [{ethernet: {device: to}}]}
                routes:
                """);
        for (int i = 0; i < routes; i++) {
            text.append("- {to: %d.%d.%d.0/24, via: 10.2.0.2}\n".formatted(20 + (i >> 16), i >> 8 & 0xff, i & 0xff));
        }
        return node(pixstack, text.toString(), javaOptions);
    }

    RouterRig relay() throws IOException {
        useLoopback();
        net.start("router", load, "relay");
        return this;
    }

    RouterRig udpNode(Path pixstack) throws IOException, InterruptedException {
        useLoopback();
        node(pixstack, """
                interfaces:
                  from: {address: 10.1.0.1/24, layers: [{udp: {listen: "127.0.0.1:5001", neighbors: {10.1.0.2: "127.0.0.1:5000"}}}]}
                  to: {address: 10.2.0.1/24, layers: [{udp: {listen: "127.0.0.1:5002", neighbors: {10.2.0.2: "127.0.0.1:7000"}}}]}
                """, "");
        return this;
    }

    double packetsASecond() throws IOException, InterruptedException {
        NodeProcess sink = net.start(receiver, load, "sink", Integer.toString(SECONDS - 1));
        net.sh(sender, load + " " + flood);
        return Double.parseDouble(sink.finish());
    }

    double tcpMegabits() throws IOException, InterruptedException {
        return Double.parseDouble(net.sh(sender, load + " tcp-send " + SECONDS));
    }

    long packetsArrived() throws IOException, InterruptedException {
        return Long.parseLong(net.sh(receiver, "cat /sys/class/net/router/statistics/rx_packets")
                .strip());
    }

    @Override
    public void close() throws IOException {
        net.close();
    }

    private void useLoopback() {
        sender = "router";
        receiver = "router";
        flood = "flood-link " + SECONDS;
    }

    private void wire(int networks) throws IOException, InterruptedException {
        for (String end : List.of(sender, receiver)) {
            net.add(end);
            net.join("router", end);
            net.sh(
                    end,
                    "ip address add 10.%1$d.0.2/24 dev router && ip route add default via 10.%1$d.0.1"
                            .formatted(end.equals(sender) ? 1 : 2));
        }
        net.sh(receiver, "ip route add local 20.0.0.0/7 dev lo");
        net.start(receiver, load, "tcp-sink");
        flood = "flood " + SECONDS + " " + networks;
    }

    private NodeProcess node(Path pixstack, String text, String javaOptions) throws IOException, InterruptedException {
        Path file = Files.writeString(folder.resolve("router.yaml"), text);
        NodeProcess node = net.start(
                "router",
                "env",
                "JAVA_OPTS=" + javaOptions,
                pixstack.toString(),
                "run",
                "--no-socket",
                file.toString());
        node.type("li");
        node.await("^to .* up ");
        return node;
    }
}
