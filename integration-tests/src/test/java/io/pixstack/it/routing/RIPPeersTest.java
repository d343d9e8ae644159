package io.pixstack.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import io.pixstack.it.routing.Router.Authentication;
import io.pixstack.it.routing.Router.Daemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One node with a link to each of several real routers. */
class RIPPeersTest {
    private static final String NODE = "node";
    private static final String OWN_PREFIX = "10.9.99.0/24";
    private static final int LARGE_TABLE = 10_000;
    private static final int PCAP_HEADERS = 24 + 16;
    private static final int UDP_CHECKSUM = 14 + 20 + 6;

    private static final List<Router> TRUSTED = List.of(
            new Router(Daemon.FRR, Authentication.NONE, 1),
            new Router(Daemon.FRR, Authentication.PASSWORD, 2),
            new Router(Daemon.FRR, Authentication.MD5, 3),
            new Router(Daemon.BIRD, Authentication.NONE, 4),
            new Router(Daemon.BIRD, Authentication.PASSWORD, 5),
            new Router(Daemon.BIRD, Authentication.MD5, 6),
            new Router(Daemon.BIRD, Authentication.HMAC_SHA256, 7),
            new Router(Daemon.BIRD, Authentication.HMAC_SHA1, 8),
            new Router(Daemon.BIRD, Authentication.HMAC_SHA384, 9),
            new Router(Daemon.BIRD, Authentication.HMAC_SHA512, 10));
    private static final List<Router> WRONG_KEY = List.of(
            new Router(Daemon.FRR, Authentication.MD5, 11),
            new Router(Daemon.BIRD, Authentication.PASSWORD, 12),
            new Router(Daemon.BIRD, Authentication.HMAC_SHA256, 13));
    private static final List<Router> ALL =
            Stream.concat(TRUSTED.stream(), WRONG_KEY.stream()).toList();
    private static final List<Router> NUMBERING = List.of(TRUSTED.get(2), TRUSTED.get(5), TRUSTED.get(6));

    @TempDir
    Path folder;

    @Test
    void routesAndWithdrawalsCrossBothWaysButNotWithAWrongKeyOrInAReplay() throws IOException {
        try (Namespaces net = new Namespaces(
                Stream.concat(Stream.of(NODE), ALL.stream().map(Router::name)).toArray(String[]::new))) {
            for (Router router : ALL) {
                router.connect(net, NODE);
                router.start(net, folder, TRUSTED.contains(router) ? Router.KEY : "autumn-frost");
            }
            net.veth(NODE, "stub", NODE, "stub-end");
            Child node = start(net, """
                    interfaces:
                    %s  stub: {address: 10.9.99.1/24, layers: [{ethernet: {device: stub}}]}
                    protocols:
                      - rip: {update: 1s, timeout: 180s, garbage: 120s, authentication: [%s]}
                    """.formatted(
                            ALL.stream().map(Router::nodeInterface).collect(Collectors.joining()), Router.keys(ALL)));

            for (Router router : TRUSTED) {
                Eventually.check(() ->
                        assertThat(Consoles.ask(node, "lr")).as("%s", router).contains(router.prefix()));
                Eventually.check(
                        () -> assertThat(router.learned(net)).as("%s", router).contains(OWN_PREFIX));
            }
            for (Router router : WRONG_KEY) {
                Eventually.check(
                        () -> assertThat(node.transcript()).contains("refused routes from " + router.address()));
                assertThat(Consoles.ask(node, "lr")).doesNotContain(router.prefix());
                assertThat(router.learned(net)).as("%s", router).isEmpty();
            }
            List<Path> recordings = new ArrayList<>();
            for (Router router : NUMBERING) {
                recordings.add(recordAnUpdate(net, router));
            }

            // A peer's multicast can overtake its answer that waits for ARP, whose number is then too low.
            long overtaken = replays(node);

            Consoles.ask(node, "down stub");
            TRUSTED.forEach(router -> router.withdraw(net));
            Eventually.check(() -> assertThat(Consoles.ask(node, "lr")).doesNotContain("172.16."));
            for (Router router : TRUSTED) {
                Eventually.check(
                        () -> assertThat(router.learned(net)).as("%s", router).doesNotContain(OWN_PREFIX, "172.16."));
            }

            for (int i = 0; i < NUMBERING.size(); i++) {
                net.sh(NUMBERING.get(i).name(), "socat -u OPEN:'" + recordings.get(i) + "' INTERFACE:wire");
            }
            Eventually.check(() -> assertThat(replays(node)).isEqualTo(overtaken + NUMBERING.size()));
            assertThat(Consoles.ask(node, "lr")).doesNotContain("172.16.");

            Consoles.ask(node, "set");
            assertThat(node.transcript()).contains("are not new").doesNotContain(Router.KEY, "autumn-frost");
        }
    }

    @Test
    void tenThousandRoutesReachBIRDBeforeAnyIsRepeated() throws IOException {
        Router bird = new Router(Daemon.BIRD, Authentication.HMAC_SHA256, 1);
        List<String> prefixes = IntStream.range(0, LARGE_TABLE)
                .mapToObj(i -> "10.%d.%d.0/24".formatted(128 + i / 256, i % 256))
                .toList();
        try (Namespaces net = new Namespaces(NODE, bird.name())) {
            bird.connect(net, NODE);
            Child node = start(net, """
                    interfaces:
                    %sprotocols:
                      - rip: {update: 10m, advertise-within: 10.128.0.0/9, authentication: {key: %s}, originate: %s}
                    """.formatted(bird.nodeInterface(), Router.KEY, prefixes));
            // BIRD misses all but the end of the table's first sending, so it depends on the answer to its request.
            Eventually.check(() -> assertThat(sum(node, "messages-sent")).isGreaterThan(LARGE_TABLE / 23));
            long start = System.nanoTime();

            bird.start(net, folder, Router.KEY);

            Eventually.check(() -> assertThat(bird.learned(net).lines().count()).isGreaterThanOrEqualTo(LARGE_TABLE));
            System.out.printf(
                    "%d routes reached BIRD's kernel in %d ms%n", LARGE_TABLE, (System.nanoTime() - start) / 1_000_000);
            assertThat(bird.learned(net)
                            .lines()
                            .map(line -> line.substring(0, line.indexOf(' ')))
                            .sorted()
                            .toList())
                    .isEqualTo(prefixes.stream().sorted().toList());
        }
    }

    private Child start(Namespaces net, String settings) {
        Path file = Project.write(folder.resolve("node.yaml"), "name: node\n" + settings);
        Child node = net.start(NODE, Project.pixstack("run", "--verbose", file));
        node.type("li");
        node.await("^r1 .* up", Duration.ofMinutes(3));
        return node;
    }

    /** Returns a file that holds one Ethernet frame, in which the router offers its prefix. */
    private Path recordAnUpdate(Namespaces net, Router router) throws IOException {
        Peers.require("tcpdump", "tcpdump");
        Peers.require("socat", "socat");
        Path file = folder.resolve(router.name() + ".frame");
        String offersPrefix = IntStream.range(0, 24)
                .mapToObj(entry -> "udp[%d:4] = 0xac10%02x00".formatted(36 + 20 * entry, router.number()))
                .collect(Collectors.joining(" or "));
        net.sh(
                router.name(),
                "tcpdump -i wire --immediate-mode -c 1 -w - 'src %s and (%s)' > '%s'"
                        .formatted(router.address(), offersPrefix, file));
        // It was captured with its UDP checksum unfinished, and zero means none.
        Message frame = Message.of(Files.readAllBytes(file)).pop(PCAP_HEADERS).setU16(UDP_CHECKSUM, 0);
        return Files.write(file, frame.toBytes());
    }

    private static long replays(Child node) {
        return sum(node, "replay");
    }

    private static long sum(Child node, String counter) {
        return Pattern.compile(counter + "\\s+(\\d+)")
                .matcher(Consoles.ask(node, "stats"))
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
    }
}
