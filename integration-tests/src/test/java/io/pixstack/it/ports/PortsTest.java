package io.pixstack.it.ports;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two real nodes on a UDP link. The near one forwards to the far one, which exposes a server that the test runs. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PortsTest {
    private static final Duration LIMIT = Duration.ofSeconds(30);
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final String NODE = """
            interfaces:
              link:
                address: 10.9.0.%d/24
                layers: [{udp: {listen: "127.0.0.1:%d", neighbors: {10.9.0.%d: "127.0.0.1:%d"}}}]
            protocols:
              - ports: {%s}
            """;

    private final byte[] file = new byte[2 << 20];
    private Path folder;
    private ServerSocket server;
    private Socket noServer;
    private Child near;
    private Child far;
    private int toServer;
    private int toNoServer;
    private int toClosedPort;
    private int toNoNode;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        new Random(1).nextBytes(file);
        server = listener();
        noServer = new Socket();
        noServer.bind(new InetSocketAddress(LOOPBACK, 0));
        try (ServerSocket a = listener();
                ServerSocket b = listener();
                ServerSocket c = listener();
                ServerSocket d = listener();
                DatagramSocket one = new DatagramSocket(0, LOOPBACK);
                DatagramSocket two = new DatagramSocket(0, LOOPBACK)) {
            toServer = a.getLocalPort();
            toNoServer = b.getLocalPort();
            toClosedPort = c.getLocalPort();
            toNoNode = d.getLocalPort();
            String forward = "forward: {%d: '10.9.0.2:80', %d: '10.9.0.2:81', %d: '10.9.0.2:82', %d: '10.8.0.1:80'}"
                    .formatted(toServer, toNoServer, toClosedPort, toNoNode);
            String expose =
                    "expose: {80: 'localhost:%d', 81: %d}".formatted(server.getLocalPort(), noServer.getLocalPort());
            write("near.yaml", NODE.formatted(1, one.getLocalPort(), 2, two.getLocalPort(), forward));
            write("far.yaml", NODE.formatted(2, two.getLocalPort(), 1, one.getLocalPort(), expose));
        }
        near = run("near.yaml");
        far = run("far.yaml");
        for (Child node : List.of(near, far)) {
            node.type("li");
            node.await("^link +up ", LIMIT);
        }
    }

    @AfterAll
    void stop() throws IOException {
        near.close();
        far.close();
        server.close();
        noServer.close();
    }

    @Test
    void curlFetchesAFileWhoseEndOnlyTheCloseMarks() throws IOException {
        try (Child curl = curl()) {
            try (Socket request = acceptRequest()) {
                request.getOutputStream().write(file);
            }
            assertThat(curl.finish(LIMIT).status()).isZero();
        }
        assertThat(folder.resolve("fetched")).hasBinaryContent(file);
    }

    @Test
    void aServerThatBreaksMakesCurlFail() throws IOException {
        try (Child curl = curl()) {
            try (Socket request = acceptRequest()) {
                request.getOutputStream().write(file);
                request.setSoLinger(true, 0);
            }
            assertThat(curl.finish(LIMIT).output()).contains("reset by peer");
        }
    }

    @Test
    void aClientThatHasEndedItsOutputStillGetsTheAnswer() throws IOException {
        try (Socket client = new Socket(LOOPBACK, toServer)) {
            client.getOutputStream().write(file, 0, 1000);
            client.shutdownOutput();
            try (Socket accepted = server.accept()) {
                accepted.getOutputStream().write(accepted.getInputStream().readAllBytes());
            }
            assertThat(client.getInputStream().readAllBytes()).hasSize(1000);
        }
    }

    @Test
    void aClientThatBreaksResetsTheServer() throws IOException {
        Socket client = new Socket(LOOPBACK, toServer);
        try (Socket accepted = server.accept()) {
            accepted.getOutputStream().write(1);
            assertThat(client.getInputStream().read()).isEqualTo(1);
            client.setSoLinger(true, 0);
            client.close();
            assertIsReset(accepted);
        }
    }

    @Test
    void aTargetThatCannotBeHadResetsTheClientAndTheNodeSaysWhy() {
        for (int port : List.of(toNoServer, toClosedPort, toNoNode)) {
            assertThatThrownBy(() -> {
                        try (Socket client = new Socket(LOOPBACK, port)) {
                            client.getInputStream().read();
                        }
                    })
                    .hasMessageContaining("reset");
        }
        far.await("expose 81: 127.0.0.1:\\d+ refused the connection; check that a server listens there", LIMIT);
        near.await("forward 127.0.0.1:" + toClosedPort + ": .*10.9.0.2:82.*; check that a server", LIMIT);
        near.await("forward 127.0.0.1:" + toNoNode + ": .*10.8.0.1.*; check the address", LIMIT);
        near.type("show ports");
        near.await("^forward +127.0.0.1:" + toClosedPort + " +10.9.0.2:82 +0 +1 +1 .*refused", LIMIT);
    }

    @Test
    void aPortInUseStopsANodeButNeitherACheckNorALab() {
        write("second.yaml", """
                interfaces:
                  radio: {address: 10.44.0.1/24, layers: [{kiss: {tcp: "127.0.0.1:%d"}}, {ax25: {callsign: N0CALL-1}}]}
                protocols:
                  - ports: {forward: {%d: "10.44.0.2:80"}, expose: {80: 8080}}
                """.formatted(noServer.getLocalPort(), toServer));
        write("lab.yaml", """
                nodes:
                  a: second.yaml
                  b: second.yaml
                events:
                  - {at: 1s, node: b, run: show ports}
                """);
        try (Child node = run("second.yaml");
                Child check = new Child(Project.pixstack("check", folder.resolve("second.yaml")));
                Child lab = new Child(Project.pixstack("lab", folder.resolve("lab.yaml")))) {
            assertThat(node.finish(LIMIT).output().lines())
                    .singleElement()
                    .asString()
                    .contains("TCP port " + toServer + " is in use; stop the program that has it");
            assertThat(check.finish(LIMIT).output()).contains("second.yaml: ok");
            assertThat(lab.finish(LIMIT).output()).containsPattern("forward +127.0.0.1:" + toServer);
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aNodeThatStopsResetsBothEnds() throws IOException {
        try (Socket client = new Socket(LOOPBACK, toServer);
                Socket accepted = server.accept()) {
            far.close();
            assertIsReset(accepted);
            assertIsReset(client);
        }
    }

    private static void assertIsReset(Socket socket) {
        assertThatThrownBy(() -> socket.getInputStream().read())
                .isInstanceOf(SocketException.class)
                .hasMessageContaining("reset");
    }

    private Child curl() {
        String program = Peers.require("curl", "curl").toString();
        String fetched = folder.resolve("fetched").toString();
        return new Child(List.of(program, "-qsS", "--noproxy", "*", "-o", fetched, "http://127.0.0.1:" + toServer));
    }

    /** Reads a request, and answers with a head that gives no length. */
    private Socket acceptRequest() throws IOException {
        Socket socket = server.accept();
        BufferedReader head = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
        assertThat(head.lines().takeWhile(line -> !line.isEmpty()).toList()).startsWith("GET / HTTP/1.1");
        socket.getOutputStream().write("HTTP/1.0 200 OK\r\n\r\n".getBytes(US_ASCII));
        return socket;
    }

    private Child run(String name) {
        return new Child(Project.pixstack("run", "--no-socket", folder.resolve(name)));
    }

    private void write(String name, String text) {
        Project.write(folder.resolve(name), text);
    }

    private static ServerSocket listener() throws IOException {
        return new ServerSocket(0, 50, LOOPBACK);
    }
}
