package io.pixstack.ax25;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.sim.kit.TestDevice;
import io.pixstack.sim.kit.TestStack;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AXUDPTest {
    private static final String FRAME = "9c6084848440e09c60828282406103d5c0db";
    private static final HostPort OWN = HostPort.parse("127.0.0.1:10093");
    private static final HostPort B = HostPort.parse("127.0.0.1:10094");
    private static final HostPort C = HostPort.parse("127.0.0.1:10095");

    private static final class Station {
        final TestStack test = new TestStack();
        final List<String> received = new ArrayList<>();
        final Session session;
        final TestDevice device;

        Station(AXUDPNeighbors peers) {
            AXUDPProtocol axudp = new AXUDPProtocol(
                    test.context(), Options.NONE.with(AXUDPProtocol.LISTEN, OWN).with(AXUDPProtocol.NEIGHBORS, peers));
            axudp.xOpenEnable(Participants.NONE.number(), (ends, frame) -> received.add(frame.toString()));
            session = axudp.xOpen(Participants.NONE);
            device = test.devices().get(0);
            device.setCarrier(true);
        }
    }

    private static Station listing(HostPort... peers) {
        return new Station(new AXUDPNeighbors(List.of(peers), Map.of()));
    }

    private static Message hex(String text) {
        return Message.of(HexFormat.of().parseHex(text));
    }

    @Test
    void aFrameGoesWithItsCRCToEachListedPeerButItself() {
        Station station = listing(B, OWN, C, B);

        station.session.xPush(hex(FRAME));

        assertThat(station.device.takeSent())
                .map(sent -> sent.peer() + " " + sent.frame())
                .containsExactly("0 " + FRAME + "22f2", "1 " + FRAME + "22f2");
    }

    @ParameterizedTest
    @CsvSource({
        "N0BBB, , 0xcc, 0",
        "N0CCC, , 0xcd, 1",
        "N0CCC, , 0xf0, 1",
        "N0CCC, N0BBB, 0xcc, 0",
        "N0CCC, N0BBB*, 0xcc, 1",
        "QST, N0CCC, 0xcd, 1",
        "QST, , 0xcd, 01",
        "N0ZZZ, , 0xcc, 01",
        "N0CCC, , 0xc9, 01",
        "N0CCC, N0BBB*, 0xd5, 01"
    })
    void withCallsignsOnlyPlainUnicastsGoToOnePeer(String to, String via, int pid, String peers) {
        Station station = new Station(
                new AXUDPNeighbors(List.of(B, C), Map.of(Callsign.parse("N0BBB"), B, Callsign.parse("N0CCC"), C)));
        List<AX25Header.Digipeater> path = via == null
                ? List.of()
                : List.of(new AX25Header.Digipeater(Callsign.parse(via.replace("*", "")), via.endsWith("*")));

        station.session.xPush(AX25Header.ui(Callsign.parse(to), Callsign.parse("N0AAA"), path, pid)
                .pushOnto(hex("00")));

        assertThat(station.device.takeSent().stream()
                        .map(sent -> "" + sent.peer())
                        .collect(Collectors.joining()))
                .isEqualTo(peers);
    }

    @Test
    void strangersAndBadCRCsAreCountedDrops() {
        Station station = listing(B);

        station.device.inject(Device.UNKNOWN_PEER, hex(FRAME + "22f2"));
        List.of("", "22", FRAME + "f222", FRAME + "22f2").forEach(datagram -> station.device.inject(0, hex(datagram)));

        assertThat(station.received).containsExactly(FRAME);
        assertThat(station.test.drops()).isEqualTo(Map.of("axudp.unknown-sender", 1L, "axudp.bad-checksum", 3L));
    }

    @Property(seed = "1", tries = 200)
    void anyFrameComesBackUnlessABitIsFlipped(@ForAll byte[] frame, @ForAll @IntRange(max = 9999) int bit) {
        Station station = listing(B);
        station.session.xPush(Message.of(frame));
        Message datagram = station.device.takeSent().get(0).frame();
        int at = bit / 8 % datagram.length();

        station.device.inject(0, datagram.copy().setU8(at, datagram.getU8(at) ^ (1 << (bit % 8))));
        station.device.inject(0, datagram);

        assertThat(station.received).containsExactly(HexFormat.of().formatHex(frame));
    }

    @Test
    void aStationWithNoPeerIsRefused() {
        assertThatThrownBy(() -> listing(OWN))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("add another");
    }

    @Test
    void bpqsKeepaliveIsNoFault() {
        Station station = listing(B);

        station.device.inject(0, Message.of("Keepalive".getBytes(US_ASCII)));

        assertThat(station.received).isEmpty();
        assertThat(station.test.drops()).isEmpty();
    }
}
