package io.pixstack.sim.internal.media;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.internal.media.Bench.Station;
import io.pixstack.sim.media.Port;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatagramPortTest {
    private final Bench bench = new Bench();

    @ParameterizedTest
    @CsvSource({
        "0.0.0.0:1,   localhost:2,  hill:3,      pc:1,        127.0.0.1:2, 0.0.0.0:3",
        "192.0.2.1:5, 192.0.2.2:5,  192.0.2.3:5, 192.0.2.1:5, 192.0.2.2:5, 192.0.2.3:5",
        "0.0.0.0:5,   0.0.0.0:5,    0.0.0.0:5,   a.example:5, b.example:5, c:5",
        "0.0.0.0:5,   0.0.0.0:5,    0.0.0.0:5,   192.0.2.1:5, 192.0.2.2:5, 192.0.2.3:5"
    })
    void aDatagramReachesOnlyItsPeerUnderTheReceiversIndex(
            String listenA, String listenB, String listenC, String toA, String toB, String toC) {
        Station a = bench.socket("a", listenA, toB, toC);
        Station b = bench.socket("b", listenB, toA, toC);
        Station c = bench.socket("c", listenC, toB, toA);
        bench.link(a, b, c);

        a.device.send(1, Message.allocate(1));
        bench.run(1);

        assertThat(b.arrivals).isEmpty();
        assertThat(c.arrivals).map(Bench.Arrival::peer).containsExactly(1);
        assertThat(mismatches(a, b, c)).isEmpty();
    }

    @Test
    void aPortThatDoesNotListItsPartnerIsExplained() {
        Station a = bench.socket("a", "localhost:1", "localhost:2");
        Station b = bench.socket("b", "localhost:2", "localhost:9");
        bench.link(a, b);

        a.device.send(0, Message.allocate(1));
        b.device.send(0, Message.allocate(1));
        bench.run(1);

        assertThat(b.arrivals).map(Bench.Arrival::peer).containsExactly(Device.UNKNOWN_PEER);
        assertThat(bench.losses).containsExactly("b unlinked");
        assertThat(mismatches(a, b))
                .singleElement()
                .asString()
                .startsWith("b:x does not list a:x, which listens on localhost:1");
    }

    @Test
    void hostsThatKnowOnlyTheirRouterAreNoMistake() {
        Station router = bench.socket("r", "localhost:1", "localhost:2", "localhost:3");
        Station a = bench.socket("a", "localhost:2", "localhost:1");
        Station b = bench.socket("b", "localhost:3", "localhost:1");
        bench.link(router, a, b);

        assertThat(mismatches(router, a, b)).isEmpty();
    }

    @Test
    void portsThatCannotBeToldApartAreNotGuessed() {
        Station hub = bench.socket("hub", "0.0.0.0:5", "192.0.2.2:5", "192.0.2.3:5");
        Station a = bench.socket("a", "0.0.0.0:5", "192.0.2.1:5");
        Station b = bench.socket("b", "0.0.0.0:5", "192.0.2.1:5");
        bench.link(hub, a);
        bench.link(hub, b);

        hub.device.send(0, Message.allocate(1));
        bench.run(1);

        assertThat(bench.losses).containsExactly("hub unlinked");
        assertThat(mismatches(hub, a))
                .singleElement()
                .asString()
                .startsWith("the lab cannot tell which neighbour of hub:x is a:x");
    }

    @Test
    void aOneWayLinkStillNamesItsSender() {
        Station a = bench.socket("a", "localhost:1", "localhost:2");
        Station b = bench.socket("b", "localhost:2", "localhost:1");
        bench.link(LinkQuality.PERFECT.withOneWay(true), a, b);

        a.device.send(0, Message.allocate(1));
        b.device.send(0, Message.allocate(1));
        bench.run(1);

        assertThat(b.arrivals).map(Bench.Arrival::peer).containsExactly(0);
        assertThat(a.arrivals).isEmpty();
    }

    @Test
    void whatWaitsOnASlowLinkOutlivesTheDevice() {
        Station a = bench.socket("a", "localhost:1", "localhost:2");
        Station b = bench.socket("b", "localhost:2", "localhost:1");
        bench.link(LinkQuality.PERFECT.withRate(8000), a, b);

        a.device.send(0, Message.allocate(100));
        a.device.send(0, Message.allocate(100));
        a.device.close();
        bench.run(1000);

        assertThat(b.arrivals).map(each -> each.at().toMillis()).containsExactly(100L, 200L);
    }

    private static List<String> mismatches(Station... stations) {
        List<Port> link = Stream.of(stations).map(each -> each.port).toList();
        return link.stream().flatMap(port -> port.mismatches(link).stream()).toList();
    }
}
