package io.pixstack.it.keynet;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.StackInterface;
import io.pixstack.arp.Resolution;
import io.pixstack.it.Project;
import io.pixstack.keynet.KeyAddress;
import io.pixstack.keynet.KeyRoute;
import io.pixstack.keynet.KeynetProtocol;
import io.pixstack.keynet.Protection;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeynetLabTest {
    private static final Path LINE = Project.ROOT.resolve("examples/keynet-radio.yaml");
    private static final List<String> STATIONS = List.of("a", "b", "c", "d", "e");
    private static final int SEEDS = Integer.getInteger("pixstack.seeds", 5);

    @TempDir
    Path folder;

    @Test
    void fiveStationsAt1200BaudConvergeInFiveMinutesAndThenUseLittleAirtime() {
        LongSummaryStatistics seconds = new LongSummaryStatistics();
        DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = Lab.load(LINE, seed)) {
                while (!hasConverged(lab) && lab.elapsed().toMinutes() < 30) {
                    lab.runFor(Duration.ofSeconds(1));
                }
                seconds.accept(lab.elapsed().toSeconds());
                lab.runFor(Duration.ofMinutes(20));
                Duration before = lab.results().airtime();
                for (int minute = 0; minute < 360; minute++) {
                    lab.runFor(Duration.ofMinutes(1));
                    assertThat(hasConverged(lab)).isTrue();
                }
                shares.accept(lab.results().airtime().minus(before).toMillis() / (36.0 * 6000));
                assertThat(lab.reaches("a", "e")).isTrue();
            }
        }
        System.out.printf("keynet converged in %s s; settled airtime in percent %s%n", seconds, shares);
        assertThat(seconds.getMax()).isLessThan(300);
        assertThat(shares.getMax()).isLessThan(5);
    }

    @Test
    void oneNetworkCrossesEveryKindOfLinkBesideIP() {
        String udp =
                "w: {address: 10.1.0.%1$d/30, layers: [{udp: {listen: '127.0.0.1:500%1$d', neighbors: {10.1.0.%2$d: '127.0.0.1:500%2$d'}}}]}";
        String lan = "l: {address: 10.2.0.%d/24, layers: [{ethernet: {device: eth0}}]}";
        String radio =
                "r: {layers: [{kiss: {tcp: '127.0.0.1:800%1$d', air-rate: 9600}}, {ax25: {callsign: N0CALL-%1$d, dsr: true}}]}";
        Path file = Project.write(folder.resolve("lab.yaml"), """
                duration: 4m
                nodes:
                  a: {interfaces: {%s}, protocols: [{keynet: {identity: a.key}}]}
                  b: {interfaces: {%s, %s}, protocols: [keynet]}
                  c: {interfaces: {%s, %s}, protocols: [keynet]}
                  d: {interfaces: {%s}, protocols: [keynet]}
                links: [[a, 'b:w'], ['b:l', 'c:l'], ['c:r', d]]
                traffic:
                  - {from: a, to: c, over: keynet, start: 2m, every: 1s, count: 10}
                  - {from: d, to: a, over: keynet, start: 2m, every: 10s, count: 5}
                """.formatted(
                        udp.formatted(1, 2),
                        udp.formatted(2, 1),
                        lan.formatted(1),
                        lan.formatted(2),
                        radio.formatted(1),
                        radio.formatted(2)));
        try (Lab lab = Lab.load(file)) {
            assertThat(lab.run().total().delivered()).isEqualTo(15);
            assertThat(output(lab, "b", "ping c --count 1")).contains("PING 10.2.0.2", "1 received");
            assertThat(output(lab, "a", "ping c --count 1 --protection encrypted"))
                    .contains("PING key1", "1 received");
            assertThat(output(lab, "a", "send d hello")).contains("add --protection signed");
            assertThat(output(lab, "a", "send --protection signed d " + "x".repeat(100)))
                    .contains("carries at most 72 bytes");
            assertThat(output(lab, "a", "ping d --count 1 --protection signed")).contains("1 received");
            assertThat(folder.resolve("a.key")).doesNotExist();

            StackInterface lanOfB = lab.stack("b").findInterface("l").orElseThrow();
            assertThat(keynet(lab, "b")
                            .resolve(keynet(lab, "c").address(), lanOfB)
                            .join())
                    .isInstanceOf(Resolution.Cached.class);
            var absent = keynet(lab, "b").resolve(keynet(lab, "d").address(), lanOfB);
            var unknown = keynet(lab, "d")
                    .resolve(new KeyAddress(1, 1), lab.stack("d").interfaces().get(0));
            lab.runFor(Duration.ofMinutes(10));
            assertThat(List.of(absent.getNow(null), unknown.getNow(null)))
                    .hasOnlyElementsOfType(Resolution.TimedOut.class);
        }
    }

    @Test
    void anOperatorMayAllowEncryptionOnARadio() {
        String node =
                "{interfaces: {r: {layers: [{kiss: {tcp: '127.0.0.1:8001'}}, {ax25: {callsign: N0CALL-%d}}]}}, protocols: [{keynet: {allow-encryption: r}}]}";
        Path file = Project.write(
                folder.resolve("lab.yaml"),
                "nodes: {a: %s, b: %s}\nlinks: [[a, b]]\n".formatted(node.formatted(1), node.formatted(2)));
        try (Lab lab = Lab.load(file)) {
            lab.runFor(Duration.ofMinutes(3));
            var found = keynet(lab, "a")
                    .resolve(
                            keynet(lab, "b").address(),
                            lab.stack("a").interfaces().get(0));

            assertThat(output(lab, "a", "ping b --count 1")).contains("encrypted", "1 received");
            assertThat(found.getNow(null)).isInstanceOf(Resolution.Found.class);
        }
    }

    private static boolean hasConverged(Lab lab) {
        return STATIONS.stream().allMatch(from -> STATIONS.stream().allMatch(to -> keynet(lab, from)
                .maxPayload(keynet(lab, to).address(), Protection.SIGNED)
                .isPresent()));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void aWiredDetourIsTakenThoughTheRadioStillWorks(int relays) {
        String wires = "l: {layers: [ethernet: {device: l}]}, r: {layers: [ethernet: {device: r}]}";
        String radio = ", radio: {layers: [kiss: {serial: t}, ax25: {callsign: N0CALL-%d}]}";
        StringBuilder nodes = new StringBuilder("nodes:\n");
        StringBuilder links = new StringBuilder("links:\n  - ['n0:radio', 'n1:radio']\n");
        for (int i = 0; i < relays + 2; i++) {
            nodes.append("  n%d: {interfaces: {%s%s}, protocols: [keynet]}\n"
                    .formatted(i, wires, i < 2 ? radio.formatted(i) : ""));
            links.append("  - ['n%d:r', 'n%d:l']\n".formatted(i, (i + 1) % (relays + 2)));
        }
        Path file = Project.write(folder.resolve("lab.yaml"), nodes.toString() + links);
        for (int seed = 1; seed <= 3; seed++) {
            try (Lab lab = Lab.load(file, seed)) {
                lab.runFor(Duration.ofMinutes(15));
                lab.cut("n0:r", "n1:l");
                lab.runFor(Duration.ofSeconds(45));

                KeyRoute route =
                        keynet(lab, "n0").findRoute(keynet(lab, "n1").address()).orElseThrow();
                assertThat(route.distance()).isEqualTo(relays + 1);
                assertThat(route.isDirect() || route.clearOnly()).isFalse();
                assertThat(lab.command("n0", "ping n1 --protection encrypted").succeeded())
                        .isTrue();
            }
        }
    }

    @Test
    void aRouteLastsAsLongAsItsDestinationSays() {
        String node = "{interfaces: {l: {layers: [ethernet: {device: l}]}}, protocols: [keynet: {route-lifetime: 9s}]}";
        try (Lab lab = Lab.load(Project.write(
                folder.resolve("lab.yaml"), "nodes: {a: %1$s, b: %1$s}\nlinks: [[a, b]]\n".formatted(node)))) {
            lab.runFor(Duration.ofMinutes(1));
            assertThat(keynet(lab, "a").routes())
                    .satisfiesExactly(own -> assertThat(own.isSelf()).isTrue(), other -> assertThat(other.isDirect())
                            .isTrue())
                    .allSatisfy(route ->
                            assertThat(route.expiresIn()).isBetween(Duration.ofSeconds(5), Duration.ofSeconds(9)));

            lab.command("b", "set keynet route-lifetime 1h");
            lab.runFor(Duration.ofMinutes(1));

            assertThat(keynet(lab, "a").routes().get(1).expiresIn()).isGreaterThan(Duration.ofMinutes(58));
        }
    }

    private static KeynetProtocol keynet(Lab lab, String node) {
        return lab.stack(node).find(KeynetProtocol.class).orElseThrow();
    }

    private static String output(Lab lab, String node, String command) {
        return String.join("\n", lab.command(node, command).lines());
    }
}
