package io.pixstack.it.reload;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pixstack.api.Component;
import io.pixstack.api.Event;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.socket.StreamServerSocket;
import io.pixstack.api.socket.StreamSocket;
import io.pixstack.messages.MessagesProtocol;
import io.pixstack.node.LiveStack;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.observe.NodeObserver;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Reloads real nodes, on loopback. */
@Timeout(60)
class LiveReloadTest {
    private static final String FILE = """
            interfaces:
              main: {address: 10.1.0.%d/24, layers: [udp: {listen: "127.0.0.1:%d", neighbors: ["127.0.0.1:%d"]}]}
            """;

    @TempDir
    Path folder;

    private final List<Integer> ports = freePorts(4);
    private final String near = FILE.formatted(1, ports.get(0), ports.get(1));

    @Test
    void aConnectionOnAnUntouchedInterfaceGoesOnWhilePortsAreClosedAndOpenedAgain() throws IOException {
        try (LiveStack a = LiveStack.start(write("a.yaml", near));
                LiveStack b = LiveStack.start(write("b.yaml", FILE.formatted(2, ports.get(1), ports.get(0))));
                StreamServerSocket server = StreamServerSocket.listen(b.stack(), "tcp", 7);
                StreamSocket sender = StreamSocket.connect(a.stack(), "tcp", "10.1.0.2:7");
                StreamSocket receiver = server.accept()) {
            byte[] block = new byte[20_000];
            for (int round = 0; round < 10; round++) {
                write(
                        "a.yaml",
                        near + """
                                  side: {address: 10.2.0.1/24, layers: [udp: {listen: "127.0.0.1:%d", neighbors: ["127.0.0.1:%d"], mtu: %d}]}
                                protocols: [rip, ports: {forward: {%d: "10.1.0.2:%d"}}]
                                """.formatted(ports.get(2), ports.get(1), 1000 + round, ports.get(3), 80 + round));
                new Random(round).nextBytes(block);

                CompletableFuture<List<String>> reloaded = a.reload();
                sender.output().write(block);

                assertArrayEquals(block, receiver.input().readNBytes(block.length));
                assertEquals(
                        round == 0
                                ? List.of("interface side is added", "protocol rip is added", "protocol ports is added")
                                : List.of("interface side is restarted", "protocol ports is restarted"),
                        reloaded.join());
            }
        }
    }

    @Test
    void aPortInUseLeavesTheOldOneListening() throws IOException {
        String forwarding = near + "protocols: [ports: {forward: {%d: '10.1.0.2:80'}}]";
        try (LiveStack a = LiveStack.start(write("a.yaml", forwarding.formatted(ports.get(2))));
                ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            write("a.yaml", forwarding.formatted(taken.getLocalPort()));

            Throwable failure = failureOf(a.console().run("reload", line -> {}));

            assertInstanceOf(DeviceException.class, failure);
            assertTrue(
                    failure.toString().endsWith("gone back to what it had, which restarted ports"), failure::toString);
            new Socket(InetAddress.getLoopbackAddress(), ports.get(2)).close();
        }
    }

    @Test
    void aFailureIsLoggedIfWhoeverAskedHasGone() throws Exception {
        CompletableFuture<CompletableFuture<?>> asked = new CompletableFuture<>();
        CompletableFuture<String> warning = new CompletableFuture<>();
        class Cutting extends AbstractProvider implements ProtocolProvider {
            Cutting() {
                super("cutting", "");
            }

            @Override
            public Component create(NetworkStack stack, Options options) {
                if (Thread.currentThread().getName().equals("pixstack-reload")) {
                    // This is the rehearsal, for which any component will do.
                    return new MessagesProtocol(stack, Options.NONE);
                }
                asked.join().cancel(false);
                throw new DeviceException("it is in use");
            }
        }
        Plugins plugins = Bench.BUILT_IN.with(new Cutting());
        NodeObserver log = new NodeObserver() {
            @Override
            public void published(String node, Event event) {
                if (event.kind() == Event.Kind.WARNING) {
                    warning.complete(event.text());
                }
            }
        };
        try (LiveStack a =
                LiveStack.start(NodeSpec.read(write("a.yaml", near), plugins), plugins, line -> {}, List.of(log))) {
            write("a.yaml", near + "protocols: [cutting]");

            asked.complete(a.reload());

            assertEquals("a reload failed: it is in use. The node has gone back to what it had", warning.get());
        }
    }

    @Test
    void readsACourseFileAgain() throws IOException {
        String host =
                "interface if0 10.0.0.1/24 127.0.0.1:%d\nneighbor 10.0.0.2 at 127.0.0.1:%d via if0\nrouting static\n"
                        .formatted(ports.get(0), ports.get(1));
        try (LiveStack node = LiveStack.start(write("h1.lnx", host))) {
            write("h1.lnx", "# The way out.\nroute 0.0.0.0/0 via 10.0.0.2\n" + host);
            List<String> lines = new ArrayList<>();

            node.console().run("reload", lines::add).join();
            node.console().run("reload", lines::add).join();

            assertEquals(List.of("route 0.0.0.0/0 via 10.0.0.2 is added", "nothing has changed"), lines);
        }
    }

    @Test
    void aNodeWithNoFileTakesASpec() {
        NodeSpec spec = NodeSpec.parse(YAML.parse(near, ""), "a", Bench.BUILT_IN);
        try (LiveStack node = LiveStack.start(spec);
                LiveStack assembled = LiveStack.start("a", stack -> {})) {
            assertTrue(failureOf(node.reload()).toString().contains("has no file"));
            assertTrue(failureOf(assembled.reload(spec)).toString().contains("assembled"));
            assertEquals(
                    List.of("ip ttl is 3"),
                    node.reload(NodeSpec.parse(YAML.parse(near + "protocols: [ip: {ttl: 3}]", ""), "a", Plugins.load()))
                            .join());
        }
    }

    private static Throwable failureOf(CompletableFuture<?> result) {
        return Objects.requireNonNull(
                assertThrows(CompletionException.class, result::join).getCause());
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Returns ports that are free for both TCP and UDP. */
    private static List<Integer> freePorts(int count) {
        Set<Integer> free = new LinkedHashSet<>();
        for (int attempt = 0; attempt < 100 && free.size() < count; attempt++) {
            try (ServerSocket stream = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                    DatagramSocket datagram = new DatagramSocket(stream.getLocalSocketAddress())) {
                free.add(datagram.getLocalPort());
            } catch (IOException taken) {
                // Another port will do.
            }
        }
        return List.copyOf(free);
    }
}
