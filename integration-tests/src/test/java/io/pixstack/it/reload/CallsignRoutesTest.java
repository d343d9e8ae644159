package io.pixstack.it.reload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Route;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.node.NodeConsole;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Routes whose {@code via} is a callsign. */
class CallsignRoutesTest {
    /** The gateway's address on another network. */
    private static final String BEYOND = "192.0.2.1";

    private final Bench bench = new Bench(Bench.BUILT_IN);

    @Test
    void aRouteFollowsItsGatewayToANewAddress() {
        Bench.Station gateway = gateway("auto");
        Bench.Station home = bench.start("home", home("n0call-9"));
        assertThat(via(home)).isEmpty();

        pass(Duration.ofMinutes(3));
        assertThat(home.reaches(BEYOND)).isTrue();

        gateway.node.stack().interfaces().get(0).setAddress(InterfaceAddress.parse("10.44.0.77/16"));
        pass(Duration.ofMinutes(1));
        assertThat(via(home)).isEqualTo("10.44.0.77");

        pass(Duration.ofDays(1));
        assertThat(home.reaches(BEYOND)).isTrue();
    }

    @Test
    void anAbsentGatewayIsAskedEverMoreRarelyAndMeanwhileTheBackupServes() {
        Bench.Station home = bench.start("home", home("N0CALL-9", "10.44.0.2"));
        pass(Duration.ofDays(1));
        List<String> frames = new ArrayList<>();
        var unused = new NodeConsole(home.node).run("monitor", frames::add);

        pass(Duration.ofDays(1));
        assertThat(frames).filteredOn(frame -> frame.contains("for N0CALL-9")).hasSizeBetween(4, 36);
        assertThat(via(home)).isEqualTo("10.44.0.2");

        gateway("10.44.0.9/16");
        pass(Duration.ofHours(6));
        assertThat(via(home)).isEqualTo("10.44.0.9");
    }

    @Test
    void aRadioThatComesUpLateAsksAtOnce() {
        gateway("10.44.0.9/16");
        Bench.Station home = bench.start("home", home("N0CALL-9"));
        home.type("down radio");
        pass(Duration.ofDays(1));

        home.type("up radio");
        pass(Duration.ofMinutes(2));

        assertThat(via(home)).isEqualTo("10.44.0.9");
    }

    @Test
    void reloadChangesAnAddressToACallsignAndBack() {
        gateway("10.44.0.9/16");
        Bench.Station home = bench.start("home", home("10.44.0.2"));

        home.reload(home("N0CALL-9"));
        pass(Duration.ofMinutes(3));
        assertThat(via(home)).isEqualTo("10.44.0.9");
        assertThat(home.reload("# A comment moves the lines.\n" + home("N0CALL-9")))
                .isEmpty();

        home.reload(home("N0CALL-9").replace("N0CALL-1", "N0CALL-2"));
        pass(Duration.ofMinutes(1));
        assertThat(home.reaches(BEYOND)).isTrue();

        home.reload(home("N0CALL-8"));
        pass(Duration.ofMinutes(1));
        assertThat(via(home)).isEmpty();

        home.reload(home("10.44.0.2"));
        pass(Duration.ofMinutes(1));
        assertThat(via(home)).isEqualTo("10.44.0.2");
    }

    @ParameterizedTest
    @CsvSource({
        "N0CALL-1, is this node itself",
        "N0CALL-16, N0CALL-16",
        "router, is not an IPv4 address",
        "10.45.0.1, is on none of this node's networks"
    })
    void aBadGatewayIsRefusedAtItsLine(String via, String problem) {
        assertThatThrownBy(() -> bench.start("home", home("N0CALL-9", via)))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("home.yaml:5")
                .hasMessageContaining(problem);
    }

    private Bench.Station gateway(String address) {
        return bench.start(
                "gateway",
                radio("N0CALL-9", address) + "  lan: {address: " + BEYOND
                        + "/24, layers: [kiss: {serial: other}, ax25: {callsign: N0CALL-10}]}\n");
    }

    private static String home(String... gateways) {
        StringBuilder file = new StringBuilder(radio("N0CALL-1", "auto")).append("routes:\n");
        for (String via : gateways) {
            file.append("  - {to: default, via: ").append(via).append("}\n");
        }
        return file.toString();
    }

    private static String radio(String callsign, String address) {
        return "interfaces:\n  radio: {address: " + address + ", layers: [kiss: {serial: air}, ax25: {callsign: "
                + callsign + ", dsr: true}]}\n";
    }

    private static String via(Bench.Station station) {
        Route route =
                station.node.stack().routes().lookup(IPv4Address.parse(BEYOND).bits());
        return route == null ? "" : String.valueOf(route.gateway());
    }

    private void pass(Duration time) {
        bench.time.advance(time);
    }
}
