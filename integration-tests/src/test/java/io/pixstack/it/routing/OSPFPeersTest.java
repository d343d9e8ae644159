package io.pixstack.it.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Namespaces;
import io.pixstack.it.Project;
import io.pixstack.it.routing.OSPFRouter.Role;
import io.pixstack.it.routing.Router.Authentication;
import io.pixstack.it.routing.Router.Daemon;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One node with a link to each of many real routers, which reach each other only through it. */
class OSPFPeersTest {
    private static final String NODE = "node";
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @TempDir
    Path folder;

    private final List<OSPFRouter> routers = new ArrayList<>();

    @ParameterizedTest
    @EnumSource(Daemon.class)
    void routesAgreeAndAgreeAgainAfterEitherSideIsKilled(Daemon daemon) throws IOException {
        for (Role role : Role.values()) {
            for (Authentication authentication : List.of(Authentication.NONE, Authentication.MD5)) {
                // FRR has HMAC in OSPF only from version 9.1.
                boolean hmac = daemon == Daemon.BIRD
                        && authentication == Authentication.MD5
                        && role != Role.OTHER
                        && role != Role.BACKUP;
                routers.add(new OSPFRouter(daemon, authentication, role, routers.size() + 1));
                if (hmac) {
                    routers.add(new OSPFRouter(daemon, Authentication.HMAC_SHA256, role, routers.size() + 1));
                }
            }
        }
        if (daemon == Daemon.BIRD) {
            Stream.of(Authentication.HMAC_SHA1, Authentication.HMAC_SHA384, Authentication.HMAC_SHA512)
                    .forEach(hmac -> routers.add(new OSPFRouter(daemon, hmac, Role.PEER, routers.size() + 1)));
        }
        try (Namespaces net =
                new Namespaces(Stream.concat(Stream.of(NODE), routers.stream().map(router -> router.place.name()))
                        .toArray(String[]::new))) {
            for (OSPFRouter router : routers) {
                router.place.connect(net, NODE);
                if (daemon == Daemon.FRR) {
                    net.sh(router.place.name(), "ip route add blackhole " + router.external());
                }
                router.start(net, folder);
            }
            Child node = startNode(net, "192.0.2.0/24");
            assertAgreement(net, node, "192.0.2.0/24");
            assertThat(node.transcript()).doesNotContain("WARN");

            node.kill();
            node = startNode(net, "198.51.100.0/24");
            assertAgreement(net, node, "198.51.100.0/24");
            for (OSPFRouter router : routers) {
                Eventually.check(PATIENCE, () -> assertThat(router.place.learned(net))
                        .as("%s", router)
                        .doesNotContain("192.0.2.0"));
            }

            for (OSPFRouter router : routers) {
                router.kill(net);
                router.start(net, folder);
            }
            assertAgreement(net, node, "198.51.100.0/24");
            assertThat(Consoles.ask(node, "stats"))
                    .doesNotContain("ospf.bad-", "bad-lsa", "bad-checksum", "bad-length", "bad-authentication");
        }
    }

    private void assertAgreement(Namespaces net, Child node, String external) {
        for (OSPFRouter router : routers) {
            Router place = router.place;
            Eventually.check(PATIENCE, () -> {
                String role =
                        switch (router.role) {
                            case PEER -> "-";
                            case DESIGNATED -> "designated";
                            case BACKUP -> "(backup|designated)";
                            case OTHER -> "other";
                        };
                assertThat(Consoles.ask(node, "show ospf-neighbors"))
                        .as("%s", router)
                        .containsPattern(place.name() + " +full +" + role);
                assertThat(Consoles.ask(node, "lr"))
                        .as("%s", router)
                        .containsPattern("172.16." + place.number() + ".[01]/\\d+ .*" + place.address())
                        .containsPattern(router.external() + " .*" + place.address());
                String learned = place.learned(net);
                assertThat(learned).as("%s", router).contains(external);
                routers.stream().filter(other -> !other.equals(router)).forEach(other -> assertThat(learned)
                        .as("%s", router)
                        .contains(
                                other.external(),
                                "172.16." + other.place.number() + ".",
                                "10.9." + other.place.number() + ".0/24"));
            });
        }
    }

    private Child startNode(Namespaces net, String external) {
        Path file = Project.write(folder.resolve("node.yaml"), """
                name: ospf-node
                interfaces:
                %sprotocols:
                  - ospf: {hello: 1s, dead: 4s, originate: %s, per-interface: {%s}, authentication: [%s]}
                """.formatted(
                routers.stream().map(router -> router.place.nodeInterface()).collect(Collectors.joining()),
                external,
                routers.stream().map(OSPFRouter::nodeSettings).collect(Collectors.joining(", ")),
                Router.keys(routers.stream().map(router -> router.place).toList())));
        Child node = net.start(NODE, Project.pixstack("run", "--verbose", file));
        node.type("li");
        node.await("^r1 .* up", Duration.ofMinutes(3));
        return node;
    }
}
