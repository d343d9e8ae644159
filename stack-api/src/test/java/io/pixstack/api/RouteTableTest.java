package io.pixstack.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.NoAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RouteTableTest {
    private static final List<RouteOrigin> ORIGINS =
            List.of(RouteOrigin.RIP, RouteOrigin.STATIC, RouteOrigin.OSPF, RouteOrigin.RIP);

    private static StackInterface newInterface(String name, RouteTable table) {
        Protocol<NoAddress> link = new AbstractProtocol<>(NoAddress.TYPE) {
            @Override
            protected void push(Participants<NoAddress> participants, Message message) {
                throw new AssertionError("a route table sends nothing");
            }
        };
        StackInterface created = new StackInterface(name, null, List.of(link), table, List.of(), (prefix, on) -> {
            throw new AssertionError("it has no address");
        });
        created.setEnabled(true);
        return created;
    }

    /** Draws from few values in each byte, so that prefixes nest and repeat. */
    private static IPv4Address address(Random random) {
        int[] values = {0, 1, 128, 255};
        int bits = 0;
        for (int i = 0; i < 4; i++) {
            bits = (bits << 8) | values[random.nextInt(i == 0 ? 2 : 4) * (i == 0 ? 3 : 1)];
        }
        return new IPv4Address(bits);
    }

    private static Route scan(List<Map<IPv4Prefix, Route>> offers, IPv4Address destination) {
        return offers.stream()
                .flatMap(source -> source.values().stream())
                .filter(route -> route.via().isUp() && route.prefix().contains(destination))
                .min(Comparator.<Route>comparingInt(route -> -route.prefix().length())
                        .thenComparingInt(route -> route.origin().preference())
                        .thenComparingInt(Route::metric))
                .orElse(null);
    }

    @Property(seed = "1", tries = 100)
    void agreesWithALinearScanAndTellsOfEveryChange(@ForAll long seed) {
        Random random = new Random(seed);
        RouteTable table = new RouteTable();
        List<StackInterface> interfaces = List.of(newInterface("a", table), newInterface("b", table));
        List<RouteTable.Source> sources = ORIGINS.stream().map(table::newSource).toList();
        List<Map<IPv4Prefix, Route>> offers = new ArrayList<>();
        ORIGINS.forEach(origin -> offers.add(new LinkedHashMap<>()));
        Map<IPv4Prefix, Route> told = new TreeMap<>();
        table.addListener(prefix -> told.compute(prefix, (key, before) -> {
            Route now = table.find(prefix).orElse(null);
            assertThat(now).isNotEqualTo(before);
            return now;
        }));

        for (int step = 0; step < 200; step++) {
            int source = random.nextInt(sources.size());
            StackInterface via = interfaces.get(random.nextInt(2));
            List<IPv4Prefix> offered = List.copyOf(offers.get(source).keySet());
            int choice = random.nextInt(20);
            if (choice == 0) {
                via.setEnabled(!via.isEnabled());
            } else if (choice < 9 && !offered.isEmpty()) {
                IPv4Prefix prefix = offered.get(random.nextInt(offered.size()));
                sources.get(source).withdraw(prefix);
                offers.get(source).remove(prefix);
            } else {
                IPv4Prefix prefix = IPv4Prefix.containing(address(random), random.nextInt(33));
                Route route = new Route(prefix, address(random), via, random.nextInt(3), ORIGINS.get(source));
                sources.get(source).offer(prefix, route.gateway(), via, route.metric());
                offers.get(source).put(prefix, route);
            }
            for (int probe = 0; probe < 5; probe++) {
                IPv4Address destination = address(random);
                assertThat(table.lookup(destination.bits())).isEqualTo(scan(offers, destination));
            }
        }

        assertThat(table.all()).isEqualTo(List.copyOf(told.values()));
        sources.forEach(RouteTable.Source::close);
        assertThat(table.all()).isEmpty();
        assertThat(table.lookup(address(random).bits())).isNull();
    }

    @Test
    void aLessPreferredRouteStandsInWhileAnInterfaceIsDown() {
        RouteTable table = new RouteTable();
        StackInterface wire = newInterface("wire", table);
        StackInterface radio = newInterface("radio", table);
        table.newSource(RouteOrigin.RIP).offer(IPv4Prefix.DEFAULT, null, radio, 1);
        table.newSource(RouteOrigin.OSPF).offer(IPv4Prefix.DEFAULT, null, wire, 100);

        assertThat(table.lookup(1).via()).isSameAs(wire);
        wire.setEnabled(false);
        assertThat(table.lookup(1).via()).isSameAs(radio);
        wire.setEnabled(true);
        assertThat(table.lookup(1).via()).isSameAs(wire);
    }

    @Test
    void aClosedSourceOffersNothing() {
        RouteTable table = new RouteTable();
        RouteTable.Source source = table.newSource(RouteOrigin.RIP);

        source.close();
        source.offer(IPv4Prefix.DEFAULT, null, newInterface("a", table), 1);

        assertThat(table.all()).isEmpty();
    }
}
