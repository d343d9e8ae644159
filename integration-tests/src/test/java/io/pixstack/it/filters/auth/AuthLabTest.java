package io.pixstack.it.filters.auth;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.it.Project;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuthLabTest {
    private static final String KEY = "{auth: {key: thaw}}, ";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"", "{auth: {key: frost}}, "})
    void aStrangerAddsNoRouteAndGetsNothingDelivered(String strangers) {
        try (Lab lab = mesh(strangers)) {
            assertThat(lab.reaches("a", "c")).isTrue();
            assertThat(lab.reaches("x", "b")).isFalse();

            assertThat(output(lab, "b", "show dsr-routes")).contains("N0CALL-1").doesNotContain("N0CALL-9");
            assertThat(output(lab, "b", "show arp")).doesNotContain("10.44.0.9");
            assertThat(count(lab, "b", "auth", "bad-authentication")).isPositive();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRecordingIsRefusedEvenAfterTheReceiverRestarts(boolean senderIsGone) {
        try (Lab lab = mesh("")) {
            Protocol<NoAddress> radio = NoAddress.TYPE
                    .narrow(lab.stack("x").interfaces().get(0).layers().get(0))
                    .orElseThrow();
            List<Message> heard = new ArrayList<>();
            radio.xOpenEnable(0, (ends, frame) -> heard.add(frame.copy()));
            assertThat(lab.reaches("a", "b")).isTrue();
            List<Message> recording = List.copyOf(heard);
            Runnable play = () -> recording.forEach(frame -> {
                radio.xOpen(Participants.NONE).xPush(frame.copy());
                lab.runFor(Duration.ofSeconds(10));
            });
            assertThat(recording).hasSizeGreaterThan(5).allMatch(frame -> informationStart(frame) <= frame.length());

            long before = count(lab, "b", "ax25", "frames-received");
            play.run();
            assertThat(count(lab, "b", "ax25", "frames-received"))
                    .isEqualTo(before)
                    .isPositive();

            if (senderIsGone) {
                lab.stop("a");
            }
            lab.stop("b");
            lab.start("b");
            play.run();
            play.run();

            assertThat(count(lab, "b", "ax25", "frames-received")).isZero();
            assertThat(lab.command("b", "show dsr-routes").lines()).hasSize(1);
            assertThat(count(lab, "b", "auth", "replay") + count(lab, "b", "auth", "unproven"))
                    .isPositive();
            assertThat(lab.reaches("c", "b")).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"{ethernet: {device: eth0}}", "{udp: {listen: '0.0.0.0:500%d', neighbors: ['127.0.0.1:500%d']}}"
            })
    void itWorksOverLinksWithAddressesAndWhileKeysAreChanged(String link) {
        Project.write(folder.resolve("old.key"), "thaw\n");
        Project.write(folder.resolve("new.key"), "frost\n");
        String node =
                "{interfaces: {l: {address: 10.0.0.%d/24, layers: [%s, {auth: {key-file: %s.key, other-key-file: %s.key}}]}}, protocols: [keynet]}";
        try (Lab lab = load("nodes: {a: %s, b: %s}\nlinks: [[a, b]]\n"
                .formatted(
                        node.formatted(1, link.formatted(1, 2), "old", "new"),
                        node.formatted(2, link.formatted(2, 1), "new", "old")))) {
            lab.runFor(Duration.ofSeconds(5));

            assertThat(output(lab, "a", "ping b --size 3000")).contains("3 received");
            assertThat(output(lab, "a", "ping b --protection encrypted")).contains("3 received");
            assertThat(lab.command("a", "show auth").lines()).hasSize(2);
        }
    }

    @Test
    void checkWarnsWhenItIsAboveTheMesh() {
        Plugins plugins = Plugins.load();
        Path above = Project.write(
                folder.resolve("above.yaml"),
                station(1, "").replace("dsr: true}}", "dsr: true}}, {auth: {key: thaw}}"));
        Path below = Project.write(folder.resolve("below.yaml"), station(1, KEY));

        assertThat(Node.check(NodeSpec.read(above, plugins), plugins).warnings())
                .singleElement()
                .asString()
                .contains("put auth before ax25");
        assertThat(Node.check(NodeSpec.read(below, plugins), plugins).warnings())
                .isEmpty();
    }

    private Lab mesh(String strangers) {
        return load("nodes: {a: %s, b: %s, c: %s, x: %s}\nlinks: [[a, b, x], [b, c]]\n"
                .formatted(station(1, KEY), station(2, KEY), station(3, KEY), station(9, strangers)));
    }

    private Lab load(String text) {
        return Lab.load(Project.write(folder.resolve("lab.yaml"), text));
    }

    private static String station(int number, String auth) {
        return "{interfaces: {r: {address: 10.44.0.%1$d/24, layers: [{kiss: {tcp: '127.0.0.1:8001'}}, %2$s{ax25: {callsign: N0CALL-%1$d, dsr: true}}]}}}"
                .formatted(number, auth);
    }

    private static long count(Lab lab, String node, String layer, String name) {
        return lab.stack(node).counters().stream()
                .filter(each ->
                        each.scope().layer().equals(layer) && each.name().equals(name))
                .findFirst()
                .orElseThrow()
                .value();
    }

    private static String output(Lab lab, String node, String command) {
        return String.join("\n", lab.command(node, command).lines());
    }

    @ParameterizedTest
    @ValueSource(strings = {"dsr: true", "dsr: {arq: false}", "dsr: false"})
    void noInformationFieldExceedsTheMTUAndNoneLooksLikeText(String dsr) {
        try (Lab lab = load("nodes: {a: %s, b: %s}\nlinks: [[a, b]]\n"
                .formatted(station(1, KEY), station(2, KEY))
                .replace("dsr: true", dsr))) {
            List<Message> heard = new ArrayList<>();
            NoAddress.TYPE
                    .narrow(lab.stack("b").interfaces().get(0).layers().get(0))
                    .orElseThrow()
                    .xOpenEnable(0, (ends, frame) -> heard.add(frame.copy()));

            assertThat(lab.reaches("a", "b")).isTrue();
            assertThat(output(lab, "a", "ping b --size 1000 --count 1")).contains("1 received");

            assertThat(heard)
                    .map(frame -> frame.getU8(informationStart(frame) - 1))
                    .contains(0xc5)
                    .doesNotContain(0xf0);
            assertThat(heard).allMatch(frame -> frame.length() - informationStart(frame) <= 256);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{impair: {delay: 1s}}",
                "{auth: {key: thaw}}",
                "{capture: {file: unused}}, {auth: {key: thaw}}, {impair: {}}"
            })
    void aFilterAboveTheMeshHandsBackWhatCannotBeDelivered(String filters) {
        String nodes = "nodes: {a: %s, b: %s}\nlinks: [[a, b]]\n".formatted(station(1, ""), station(2, ""));
        try (Lab lab = load(nodes.replace("dsr: true}}", "dsr: true}}, " + filters))) {
            lab.runFor(Duration.ofMinutes(10));
            assertThat(lab.reaches("a", "b")).isTrue();
            lab.stop("b");

            assertThat(output(lab, "a", "ping b --count 1 --timeout 1h")).containsIgnoringCase("host unreachable");
        }
    }

    /** Returns where the addresses, the control byte and the PID of a UI frame end. */
    private static int informationStart(Message frame) {
        int end = 14;
        while ((frame.getU8(end - 1) & 1) == 0) {
            end += 7;
        }
        return end + 2;
    }
}
