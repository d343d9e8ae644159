package io.pixstack.tun;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import io.pixstack.tun.internal.HostControls;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class RouteExportTest {
    private static final IPv4Address GATEWAY = IPv4Address.parse("10.44.0.2");

    private final TestStack test = new TestStack();
    private final TestLink<IPv4Address> link = new TestLink<>(IPv4Address.TYPE)
            .answer(Controls.MTU, 200)
            .answer(Controls.TIMING, new LinkTiming(1600, 0, Duration.ZERO, Duration.ZERO, 2));
    private final Map<IPv4Prefix, Duration> offered = new TreeMap<>();

    RouteExportTest() {
        test.stack().addInterface("radio", InterfaceAddress.parse("10.44.0.1/24"), List.of(link));
    }

    @Test
    void routesComeAndGoWithTheirLinksRoundTripButNotTheDefault() {
        export(Options.NONE);
        for (String prefix : List.of("0.0.0.0/0", "128.0.0.0/1", "10.9.0.0/16")) {
            test.stack().addStaticRoute(IPv4Prefix.parse(prefix), GATEWAY);
        }
        assertThat(offered).hasToString("{10.9.0.0/16=PT4S, 10.44.0.0/24=PT4S}");
        link.setCarrier(false);
        assertThat(offered).isEmpty();
    }

    @Test
    void theDefaultRouteIsOfferedWhenAskedFor() {
        test.stack().addStaticRoute(IPv4Prefix.DEFAULT, GATEWAY);
        export(Options.NONE.with(TUNProtocol.DEFAULT_ROUTE, true));
        assertThat(offered).containsKey(IPv4Prefix.DEFAULT);
    }

    @Test
    void peersAreThoseOfSocketsAndOfTNCsOverTCP() {
        assertThat(TunnelPeers.of(List.of(
                        new DeviceSpec.TNC("/dev/ttyUSB0", 1200, 0),
                        new DeviceSpec.TNC("192.0.2.7:8001", 1200, 0),
                        new DeviceSpec.Datagram(
                                HostPort.parse("192.0.2.1:93"), List.of(HostPort.parse("192.0.2.8:93"))))))
                .containsExactly("192.0.2.7", "192.0.2.8");
    }

    private RouteExport export(Options options) {
        ControlTable device = new ControlTable()
                .handle(
                        HostControls.OFFER,
                        route -> offered.put(
                                        route.prefix(),
                                        Objects.requireNonNull(route.tuning()).minRTO())
                                == null)
                .handle(HostControls.WITHDRAW, prefix -> offered.remove(prefix) != null);
        return new RouteExport(test.stack().routes(), options, device);
    }
}
