package io.pixstack.rip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.RouteOrigin;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.Options;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a router in the middle of a line passes on. */
class PolicyTest {
    private static final IPv4Prefix STATIC = IPv4Prefix.parse("192.168.7.0/24");

    private final Network network =
            new Network(RIPDialect.RIPV2, 1).line(0, 1, 2, 3).startAll();

    @Test
    void staticRoutesAreAdvertisedOnlyWhenAskedFor() {
        assertThat(learnedBehind(Options.NONE)).containsExactly("10.0.1.0/24", "10.0.2.0/24");
        assertThat(learnedBehind(Options.NONE.with(RIPProtocol.ADVERTISE, List.of("static"))))
                .containsExactly("192.168.7.0/24");
    }

    @Test
    void aStaticRouteIsNotOfferedToItsOwnGateway() {
        Options unicast = Options.NONE
                .with(RIPProtocol.ADVERTISE, List.of("static"))
                .with(
                        RIPProtocol.NEIGHBORS,
                        List.of(
                                network.links.get(0).address(0),
                                network.links.get(1).address(1)));

        assertThat(learnedBehind(unicast)).containsExactly("192.168.7.0/24");
        assertThat(network.route(2, STATIC)).isEmpty();
    }

    @Test
    void onlyRoutesWithinTheListedPrefixesAreAdvertised() {
        assertThat(learnedBehind(
                        Options.NONE.with(RIPProtocol.ADVERTISE_WITHIN, List.of(IPv4Prefix.parse("10.0.2.0/23")))))
                .containsExactly("10.0.2.0/24");
    }

    @Test
    void aPassiveInterfaceListensAndSendsNothing() {
        assertThat(learnedBehind(Options.NONE.with(RIPProtocol.PASSIVE, List.of("link0"))))
                .isEmpty();
        assertThat(network.packets).noneMatch(packet -> packet.from() == 1 && packet.link().number == 0);
        assertThat(network.routers.get(1).count("rip.messages-received")).isPositive();
    }

    private List<String> learnedBehind(Options options) {
        network.stop(1, true);
        network.time.advance(Duration.ofSeconds(1));
        network.packets.clear();
        network.start(1, options)
                .stack()
                .addStaticRoute(STATIC, network.links.get(1).address(1));
        network.time.advance(Duration.ofMinutes(1));
        return network.routers.get(0).stack().routes().all().stream()
                .filter(route -> route.origin().equals(RouteOrigin.RIP))
                .map(route -> route.prefix().toString())
                .toList();
    }
}
