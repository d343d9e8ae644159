package io.pixstack.it.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.it.Child;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** What every Ethernet driver must do. The tests share one router, which each leaves forwarding, and the last stops. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class DriverSuite {
    private static final String STRANGER = "020000000bad";

    private final String driver;
    private @Nullable RouterBench started;

    DriverSuite(String driver) {
        this.driver = driver;
    }

    /** Does what this driver needs before TCP can cross. */
    abstract void prepareForTCP(RouterBench bench);

    @BeforeAll
    void start(@TempDir Path folder) {
        started = new RouterBench(folder, driver);
        started.router.type("li");
        started.router.await("right", Duration.ofMinutes(5));
        started.awaitForwarding();
    }

    @AfterAll
    void stop() {
        if (started != null) {
            started.close();
        }
    }

    @Test
    @Order(1)
    void pingFragmentsTracerouteAndUDPCrossWithDefaultOffloads() {
        assertThat(sh("a", "ping -c 2 -i 0.05 -s 5000 10.0.2.2")).contains(" 2 received");
        assertThat(sh("a", "traceroute -n -q 1 -N 1 10.0.2.2")).containsPattern("1 +10.0.1.1 .*\n +2 +10.0.2.2 ");

        Child receiver = bench().net.start("b", List.of("socat", "-u", "UDP-RECVFROM:9000", "-"));
        bench().await("b to listen", () -> sh("b", "ss -uln").contains(":9000"));
        sh("a", "echo hello | socat -u - UDP:10.0.2.2:9000");
        assertThat(receiver.finish(RouterBench.PATIENCE).output()).isEqualTo("hello");
    }

    @Test
    @Order(2)
    void fiftyMegabytesCrossIntactAndAgainOverASmallerMTU() {
        prepareForTCP(bench());
        bench().transfer(50);

        // b's own route still offers the larger segments, so only the router can tell a of the limit.
        setMTU(1000);
        sh("b", "ip route change default via 10.0.2.1 advmss 1460");
        assertThat(sh("a", "ping -c 1 -M dont -s 1400 10.0.2.2")).contains(" 1 received");
        bench().transfer(50);
        assertThat(sh("a", "ip route get 10.0.2.2")).contains("mtu 1000");
        setMTU(1500);
    }

    @Test
    @Order(3)
    void theInterfaceFollowsTheCarrierAndAnnouncesItself() {
        sh("b", "ip link set eth0 down");
        bench().awaitConsole("li", "right.*no-carrier");
        assertThat(bench().console("lr")).doesNotContain("10.0.2.0/24");

        bench().console("down right");
        sh("b", "ip link set eth0 up && ip route add default via 10.0.2.1");
        sh("b", "ip neighbour replace 10.0.2.1 lladdr 02:00:00:00:0b:ad nud stale dev eth0");
        bench().console("up right");
        bench().await("the announcement", () -> !sh("b", "ip neighbour show 10.0.2.1")
                .contains("0b:ad"));
        bench().awaitForwarding();
    }

    @Test
    @Order(4)
    void aDeletedDeviceIsReopenedWithNoLeak() {
        int before = bench().descriptors();
        for (int i = 0; i < 3; i++) {
            sh("r", "ip link delete to-a");
            bench().awaitConsole("li", "left.*no-carrier");
            assertThat(bench().console("ln")).doesNotContain("10.0.1.2");
            bench().plugIn("a", 1);
            bench().awaitForwarding();
        }
        bench().await("descriptors to close", () -> bench().descriptors() <= before);
    }

    @Test
    @Order(5)
    void hearsItsMulticastGroupsButNotAVLAN() {
        sh("a", bench().replay("tagged", List.of(ripResponse("81000007", "c0a80700"))));
        sh("a", bench().replay("plain", List.of(ripResponse("", "c0a80100"))));

        bench().awaitConsole("lr", "192.168.1.0/24");
        assertThat(bench().console("lr")).doesNotContain("192.168.7.0");
    }

    @Test
    @Order(6)
    void warnsOfAStationThatClaimsItsAddress() {
        sh("a", bench().replay("claim", List.of(arpRequest(STRANGER, 0x0a000101))));

        bench().await("the warning", () -> bench().router
                .transcript()
                .contains("02:00:00:00:0b:ad also claims this node's address 10.0.1.1"));
    }

    @Test
    @Order(7)
    void floodsStarveNeitherRoutingNorTimersNorTheConsole() {
        List<String> forged = IntStream.range(0, 30_000)
                .mapToObj(i -> arpRequest("0200%08x".formatted(0x10000 + i), 0x0b000000 + i))
                .toList();
        String datagram = RouterBench.ROUTER_MAC + STRANGER + "0800" + ipv4("0a000202", "2328232800080000");
        List<Child> floods = Stream.of(
                        bench().replay("forged", forged),
                        bench().replay("data-flood", Collections.nCopies(30_000, datagram)))
                .map(once -> bench().net
                        .start("a", List.of("sh", "-c", "for i in $(seq 5); do " + once + " 2>/dev/null; done")))
                .toList();
        bench().awaitConsole("stats", "reply-rate-limit");

        sh("a", bench().replay("route", List.of(ripResponse("", "c0a80200"))));
        bench().awaitConsole("lr", "192.168.2.0/24");
        bench().router.type("ping 10.0.2.2 --count 2");
        bench().router.await("2 packets transmitted, 2 received", RouterBench.PATIENCE);

        floods.forEach(flood -> flood.finish(RouterBench.PATIENCE));
        bench().awaitForwarding();
        assertThat(bench().console("ln").lines().count()).isLessThan(5000);
        assertThat(bench().console("stats")).doesNotContain("exceptions");
    }

    @Test
    @Order(8)
    void stopsWithinASecondOfSIGTERM() {
        long start = System.nanoTime();
        bench().router.close();

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(Duration.ofSeconds(1));
        assertThat(bench().router.transcript()).doesNotContain("Exception", "restricted method");
        assertThat(sh("r", "ip -details link show to-a")).contains("promiscuity 0");
    }

    private void setMTU(int mtu) {
        sh("b", "ip link set eth0 mtu " + mtu);
        sh("r", "ip link set to-b mtu " + mtu);
        bench().awaitConsole("set", "right.*mtu +" + mtu);
        bench().awaitForwarding();
    }

    private static String arpRequest(String station, int sender) {
        return "ffffffffffff" + station + "0806" + "0001080006040001" + station + "%08x".formatted(sender)
                + "000000000000" + "0a000101";
    }

    private static String ripResponse(String tag, String network) {
        return "01005e000009" + STRANGER + tag + "0800"
                + ipv4(
                        "e0000009",
                        "0208020800200000" + "02020000" + "00020000" + network + "ffffff00" + "00000000" + "00000001");
    }

    /** Returns a UDP datagram from a. */
    private static String ipv4(String destination, String udp) {
        Message packet = Message.of(HexFormat.of().parseHex("4500000000000000401100000a000102" + destination + udp));
        packet.setU16(2, packet.length());
        return packet.setU16(10, InternetChecksum.of(packet, 0, 20)).toString();
    }

    private String sh(String namespace, String command) {
        return bench().net.sh(namespace, command);
    }

    private RouterBench bench() {
        return Objects.requireNonNull(started);
    }
}
