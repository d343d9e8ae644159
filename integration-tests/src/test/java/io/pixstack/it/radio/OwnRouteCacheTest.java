package io.pixstack.it.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Context;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.KISSProtocol;
import io.pixstack.dsr.RouteCache;
import io.pixstack.ip.IPProtocol;
import io.pixstack.ip.UDPAddress;
import io.pixstack.ip.UDPSocket;
import io.pixstack.node.LiveStack;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** A program's view: a stack assembled by hand, with a route cache of its own, used from the program's thread. */
class OwnRouteCacheTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Knows one fixed route, and learns nothing. */
    private record FixedRoute(List<Callsign> route) implements RouteCache<Callsign> {
        @Override
        public void add(List<Callsign> path, Duration lifetime) {}

        @Override
        public void removeLink(Callsign from, Callsign to) {}

        @Override
        public Optional<List<Callsign>> find(Callsign destination, int maxHops) {
            return Optional.of(route)
                    .filter(known -> known.get(known.size() - 1).equals(destination));
        }

        @Override
        public List<Entry<Callsign>> entries() {
            return List.of(new Entry<>(route, Duration.ofDays(1)));
        }
    }

    @Test
    void datagramsTakeTheRouteThatTheProgramsCacheGives() throws Exception {
        // All three hear each other, so only the program's cache can make 2 a relay.
        RouteCache<Callsign> detour = new FixedRoute(List.of(call(1), call(2), call(3)));
        try (KISSHub hub = new KISSHub();
                LiveStack one = station(1, hub, dsr -> dsr.setRouteCache(detour));
                LiveStack two = station(2, hub, dsr -> {});
                LiveStack three = station(3, hub, dsr -> {});
                UDPSocket sender = UDPSocket.bind(one.stack(), 0).join();
                UDPSocket receiver = UDPSocket.bind(three.stack(), 7000).join()) {
            sender.send(UDPAddress.parse("10.44.0.3:7000"), "hello".getBytes(UTF_8));

            assertThat(receiver.receive(PATIENCE).orElseThrow().data())
                    .asString(UTF_8)
                    .isEqualTo("hello");
            assertThat(two.call(NetworkStack::counters).join())
                    .filteredOn(counter -> counter.name().equals("packets-relayed"))
                    .singleElement()
                    .satisfies(relayed -> assertThat(relayed.value()).isPositive());
        }
    }

    private static LiveStack station(int number, KISSHub hub, Consumer<AX25DSRModule> customise) throws Exception {
        CompletableFuture<StackInterface> connected = new CompletableFuture<>();
        LiveStack live = LiveStack.start("station" + number, stack -> {
            Context radio = stack.context().forInterface("radio");
            KISSProtocol kiss = new KISSProtocol(
                    radio,
                    Options.NONE
                            .with(KISSProtocol.TCP, hub.address())
                            .with(KISSProtocol.AIR_RATE, 115_200L)
                            .with(KISSProtocol.TXDELAY, 1)
                            .with(KISSProtocol.TXTAIL, 0)
                            .with(KISSProtocol.SLOTTIME, 1));
            AX25Protocol ax25 = new AX25Protocol(radio, kiss, Options.NONE.with(AX25Protocol.CALLSIGN, call(number)));
            AX25DSRModule dsr = new AX25DSRModule(ax25, Options.NONE);
            customise.accept(dsr);
            ax25.xControl(AX25Protocol.SET_DSR_MODULE.with(dsr));
            stack.addInterface("radio", InterfaceAddress.parse("10.44.0." + number + "/24"), List.of(kiss, ax25));
            stack.add(new IPProtocol(stack, Options.NONE));
            stack.addListener(new InterfaceListener() {
                @Override
                public void up(StackInterface changed) {
                    connected.complete(changed);
                }
            });
        });
        connected.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        hub.accept();
        return live;
    }

    private static Callsign call(int number) {
        return Callsign.parse("N0CALL-" + number);
    }
}
