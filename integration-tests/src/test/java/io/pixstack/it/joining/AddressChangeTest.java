package io.pixstack.it.joining;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import io.pixstack.tcp.TCPProtocol;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AddressChangeTest {
    private static final String PAIR = """
            nodes:
              a:
                interfaces: {lan: {address: 10.0.0.1/24, layers: [ethernet: {device: e}]}}
                routes: [{to: default, via: 10.0.0.2}]
              b: {interfaces: {lan: {address: 10.0.0.2/24, layers: [ethernet: {device: e}]}}}
            links: [[a, b]]
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"rip", "ospf"})
    void aRouterThatChangesItsAddressStillRoutes(String protocol) {
        try (Lab lab = load("""
                nodes:
                  a: {protocols: [%1$s], interfaces: {lan: {address: 10.0.0.1/24, layers: [ethernet: {device: e}]}}}
                  b:
                    protocols: [%1$s]
                    interfaces:
                      lan: {address: 10.0.0.2/24, layers: [ethernet: {device: e}]}
                      wan: {address: 10.0.1.2/24, layers: [ethernet: {device: w}]}
                  c: {protocols: [%1$s], interfaces: {wan: {address: 10.0.1.3/24, layers: [ethernet: {device: w}]}}}
                links: [[a, 'b:lan'], ['b:wan', c]]
                """.formatted(protocol))) {
            lab.runFor(Duration.ofMinutes(2));
            lan(lab, "b").setAddress(InterfaceAddress.parse("10.0.0.20/24"));
            lab.runFor(Duration.ofMinutes(2));

            assertThat(pings(lab, "a", "10.0.1.3")).isTrue();
            assertThat(lab.stack("a").routes().find(IPv4Prefix.parse("10.0.1.0/24")))
                    .hasValueSatisfying(route -> assertThat(route.gateway()).hasToString("10.0.0.20"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"dsr", "aodv"})
    void aMeshFindsTheNewAddressAndLosesTheOld(String protocol) {
        try (Lab lab = load("""
                nodes:
                  a: {protocols: [%1$s], interfaces: {lan: {address: 10.0.0.1/24, layers: [%2$s N0CALL-1}]}}}
                  b: {protocols: [%1$s], interfaces: {lan: {address: 10.0.0.2/24, layers: [%2$s N0CALL-2}]}}}
                  c: {protocols: [%1$s], interfaces: {lan: {address: 10.0.0.3/24, layers: [%2$s N0CALL-3}]}}}
                links: [[a, b], [b, c]]
                """.formatted(protocol, "kiss: {serial: t, air-rate: 9600}, ax25: {callsign:"))) {
            assertThat(pings(lab, "a", "10.0.0.3")).isTrue();
            lan(lab, "b").setAddress(InterfaceAddress.parse("10.0.0.20/24"));
            lan(lab, "c").setAddress(InterfaceAddress.parse("10.0.0.30/24"));
            lab.runFor(Duration.ofMinutes(30));

            assertThat(pings(lab, "a", "10.0.0.30")).isTrue();
            assertThat(pings(lab, "a", "10.0.0.3")).isFalse();
        }
    }

    @Test
    void aStaticRouteRestsWhileItsGatewayIsOffTheNetwork() {
        try (Lab lab = load(PAIR)) {
            lan(lab, "a").setAddress(InterfaceAddress.parse("10.0.5.1/24"));
            assertThat(prefixes(lab)).containsExactly("10.0.5.0/24");

            lan(lab, "a").setAddress(null);
            assertThat(prefixes(lab)).isEmpty();

            lan(lab, "a").setAddress(InterfaceAddress.parse("10.0.0.7/24"));
            assertThat(prefixes(lab)).containsExactly("0.0.0.0/0", "10.0.0.0/24");
            assertThat(pings(lab, "b", "10.0.0.7")).isTrue();
        }
    }

    @Test
    void aRefusedAddressLeavesTheOldOne() {
        try (Lab lab = load(PAIR)) {
            assertThatThrownBy(() -> lan(lab, "a").setAddress(InterfaceAddress.parse("10.0.5.255/24")))
                    .isInstanceOf(BadInputException.class);

            assertThat(prefixes(lab)).containsExactly("0.0.0.0/0", "10.0.0.0/24");
            assertThat(pings(lab, "b", "10.0.0.1")).isTrue();
        }
    }

    @Test
    void aConnectionFromTheOldAddressFailsAndAListenerServesTheNew() {
        try (Lab lab = load(PAIR)) {
            TCPProtocol a = lab.stack("a").find(TCPProtocol.class).orElseThrow();
            TCPProtocol b = lab.stack("b").find(TCPProtocol.class).orElseThrow();
            List<String> failures = new ArrayList<>();
            List<ByteStream> accepted = new ArrayList<>();
            StreamHandler handler = new StreamHandler() {
                @Override
                public void readable(ByteStream stream) {}

                @Override
                public void failed(ByteStream stream, StreamException failure) {
                    failures.add(String.valueOf(failure.getMessage()));
                }
            };
            a.listen(a.localEndpoint(80), stream -> {
                accepted.add(stream);
                return handler;
            });
            b.connect(b.endpoint(IPv4Address.parse("10.0.0.1"), 80), handler);
            lab.runFor(Duration.ofSeconds(1));

            lan(lab, "a").setAddress(InterfaceAddress.parse("10.0.0.7/24"));
            b.connect(b.endpoint(IPv4Address.parse("10.0.0.7"), 80), handler);
            lab.runFor(Duration.ofSeconds(1));

            assertThat(failures).singleElement().asString().contains("no longer has the address 10.0.0.1");
            assertThat(accepted).hasSize(2);
        }
    }

    private Lab load(String text) {
        Lab lab = Lab.load(Project.write(folder.resolve("lab.yaml"), text));
        lab.runFor(Duration.ofSeconds(1));
        return lab;
    }

    private static StackInterface lan(Lab lab, String node) {
        return lab.stack(node).findInterface("lan").orElseThrow();
    }

    private static boolean pings(Lab lab, String from, String to) {
        return lab.command(from, "ping " + to + " --count 2").succeeded();
    }

    private static List<String> prefixes(Lab lab) {
        return lab.stack("a").routes().all().stream()
                .map(route -> route.prefix().toString())
                .toList();
    }
}
