package io.pixstack.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A client and a server in two namespaces that a veth pair joins. The client connects over loopback to a relay. The
 * server is either on the veth itself, or on loopback behind a second relay.
 */
final class RelayRig implements AutoCloseable {
    private static final String NEAR = "near";
    private static final String FAR = "far";
    private static final String ENTRY = "7000";
    private static final String SERVER = "7001";
    private static final String FAR_RELAY = "7002";

    private final Namespaces net;
    private final Path streams;
    private final boolean twoRelays;
    private final List<NodeProcess> nodes = new ArrayList<>();

    RelayRig(String name, Path streams, boolean twoRelays) {
        net = new Namespaces(name);
        this.streams = streams;
        this.twoRelays = twoRelays;
    }

    RelayRig socat(String bufferBytes) throws IOException, InterruptedException {
        wire();
        giveKernelAnAddress(NEAR);
        giveKernelAnAddress(FAR);
        socat(NEAR, bufferBytes, ENTRY, target());
        if (twoRelays) {
            socat(FAR, bufferBytes, FAR_RELAY, "127.0.0.1:" + SERVER);
        }
        return this;
    }

    RelayRig ports(Path pixstack, String javaOptions) throws IOException, InterruptedException {
        wire();
        node(pixstack, javaOptions, NEAR, "forward: {" + ENTRY + ": \"" + target() + "\"}");
        if (twoRelays) {
            node(pixstack, javaOptions, FAR, "expose: {" + FAR_RELAY + ": " + SERVER + "}");
        } else {
            giveKernelAnAddress(FAR);
        }
        return this;
    }

    List<NodeProcess> nodes() {
        return nodes;
    }

    /** Starts a client, with a mode of {@code streams.c} and what follows the port. */
    NodeProcess client(String mode, int... numbers) throws IOException {
        List<String> command = new ArrayList<>(List.of(streams.toString(), mode, ENTRY));
        for (int number : numbers) {
            command.add(Integer.toString(number));
        }
        return net.start(NEAR, command.toArray(String[]::new));
    }

    @Override
    public void close() throws IOException {
        net.close();
    }

    private String target() {
        return address(FAR) + ":" + (twoRelays ? FAR_RELAY : SERVER);
    }

    private void wire() throws IOException, InterruptedException {
        net.add(NEAR);
        net.add(FAR);
        net.join(NEAR, FAR);
        net.start(FAR, streams.toString(), "serve", SERVER).await("serving");
    }

    private void giveKernelAnAddress(String end) throws IOException, InterruptedException {
        net.sh(end, "ip address add " + address(end) + "/24 dev " + device(end));
    }

    private void socat(String end, String bufferBytes, String port, String to)
            throws IOException, InterruptedException {
        net.start(
                        end,
                        "socat",
                        "-d",
                        "-d",
                        "-b",
                        bufferBytes,
                        "-t",
                        "10",
                        "TCP4-LISTEN:" + port + ",fork",
                        "TCP4:" + to)
                .await("listening on");
    }

    private void node(Path pixstack, String javaOptions, String end, String ports)
            throws IOException, InterruptedException {
        Path file = Files.writeString(
                streams.resolveSibling(end + ".yaml"), """
                interfaces:
                  veth: {address: %s/24, layers: [{ethernet: {device: %s}}]}
                protocols:
                  - ports: {%s}
                """.formatted(address(end), device(end), ports));
        NodeProcess node = net.start(
                end, "env", "JAVA_OPTS=" + javaOptions, pixstack.toString(), "run", "--no-socket", file.toString());
        node.type("li");
        node.await("^veth +up ");
        nodes.add(node);
    }

    private static String address(String end) {
        return end.equals(NEAR) ? "10.1.0.1" : "10.1.0.2";
    }

    private static String device(String end) {
        return end.equals(NEAR) ? FAR : NEAR;
    }
}
