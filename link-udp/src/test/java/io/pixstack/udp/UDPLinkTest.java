package io.pixstack.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Controls;
import io.pixstack.api.Event;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Receiver;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.kit.TestDevice;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class UDPLinkTest {
    private static final int IPV4 = 0x0800;
    private static final int ARP = 0x0806;
    private static final int OTHER = 0x88b5;
    private static final UDPEndpoint OWN = UDPEndpoint.TYPE.parse("0.0.0.0:5000");
    private static final UDPEndpoint B = UDPEndpoint.TYPE.parse("localhost:5001");
    private static final UDPEndpoint C = UDPEndpoint.TYPE.parse("hill.example:5002");
    private static final Map<IPv4Address, HostPort> TABLE = Map.of(
            IPv4Address.parse("10.9.0.2"),
            B.socket(),
            IPv4Address.parse("10.9.0.3"),
            C.socket(),
            IPv4Address.parse("10.9.0.4"),
            C.socket());

    private record Heard(Participants<UDPEndpoint> ends, Message message) {}

    private final TestStack test = new TestStack();
    private final UDPLink link = open(new UDPNeighbors.Fixed(TABLE), Options.NONE);
    private final TestDevice device = test.devices().get(0);
    private final List<Heard> heard = new ArrayList<>();

    @Test
    void ipv4TravelsBareToItsNeighborAlone() {
        listen(IPV4);
        push(C, IPV4, "4501");
        device.inject(0, hex("4502"));

        assertThat(sent()).containsExactly("1 4501");
        assertThat(heard).map(Heard::ends).containsExactly(new Participants<>(OWN, B, IPV4));
        assertThat(heard.get(0).message().toBytes()).containsExactly(0x45, 2);
    }

    @Test
    void otherProtocolsCarryTheirEtherTypeAndABroadcastGoesOnceToEachSocket() {
        listen(OTHER);
        push(B, OTHER, "45");
        push(UDPEndpoint.BROADCAST, OTHER, "ab");
        device.inject(1, hex("100188b5cd"));

        assertThat(sent()).containsExactly("0 100088b545", "0 100188b5ab", "1 100188b5ab");
        assertThat(heard).map(Heard::ends).containsExactly(new Participants<>(UDPEndpoint.BROADCAST, C, OTHER));
    }

    @Test
    void whatCannotPassIsCountedByReason() {
        push(UDPEndpoint.TYPE.parse("localhost:9"), IPV4, "45");
        push(B, IPV4, "45".repeat(1401));
        device.inject(Device.UNKNOWN_PEER, hex("45"));
        Stream.of("", "1000", "60000000").forEach(bad -> device.inject(0, hex(bad)));
        device.inject(0, hex("100088b5"));

        assertThat(sent()).isEmpty();
        assertThat(test.drops())
                .isEqualTo(Map.of(
                        "udp.unknown-neighbor",
                        1L,
                        "udp.too-long",
                        1L,
                        "udp.unknown-sender",
                        1L,
                        "udp.bad-header",
                        3L,
                        "udp.no-receiver",
                        1L));
    }

    @Test
    void aDisabledLinkIsSilentAndDeafButItsGoodbyeLeaves() {
        listen(IPV4);
        push(B, IPV4, "4501");
        link.xControl(Controls.SET_ENABLED.with(false));
        push(B, IPV4, "4502");
        device.inject(0, hex("45"));
        link.xControl(Controls.SET_ENABLED.with(true));
        push(B, IPV4, "4503");

        assertThat(sent()).containsExactly("0 4501", "0 4503");
        assertThat(heard).isEmpty();
        assertThat(test.drops()).isEqualTo(Map.of("udp.disabled", 2L));
    }

    @Test
    void arpNamesItsSenderAsTheReceiverKnowsIt() {
        listen(ARP);
        Message request = hex("10010806" + "0024080040040001").append(2 * 68);
        UDPEndpoint.TYPE.write(UDPEndpoint.TYPE.parse("0.0.0.0:5002"), request, 12);
        device.inject(1, request);

        assertThat(UDPEndpoint.TYPE.read(heard.get(0).message(), 8)).isEqualTo(C);
    }

    @Test
    void aNeighborThatAsksByARPInVainIsReportedOnce() {
        device.inject(0, hex("10010806"));
        device.inject(0, hex("10010806"));

        assertThat(test.events())
                .singleElement()
                .extracting(Event::text)
                .asString()
                .contains("localhost:5001", "both ends");
    }

    @Test
    void aNameTooLongForAPacketStillFindsItsNeighbor() {
        UDPEndpoint far = UDPEndpoint.TYPE.parse("long.".repeat(20) + "example:7");
        UDPLink listed = open(new UDPNeighbors.Listed(List.of(OWN.socket(), B.socket(), far.socket())), Options.NONE);
        Message field = Message.allocate(UDPEndpoint.TYPE.length());
        UDPEndpoint.TYPE.write(far, field, 0);

        listed.xOpen(new Participants<>(OWN, UDPEndpoint.TYPE.read(field, 0), IPV4))
                .xPush(hex("45"));

        assertThat(test.devices().get(1).spec())
                .isEqualTo(new DeviceSpec.Datagram(OWN.socket(), List.of(B.socket(), far.socket())));
        assertThat(test.devices().get(1).takeSent()).map(TestDevice.Sent::peer).containsExactly(1);
    }

    @Test
    void itDescribesItselfToTheLayersAbove() {
        UDPLink listed = open(
                new UDPNeighbors.Listed(List.of(B.socket())),
                Options.NONE.with(UDPLink.MTU, 576).with(UDPLink.PATH_RATE, 9600L));

        assertThat(listed.xControl(Controls.MTU)).contains(576);
        assertThat(LinkTiming.of(listed).airtime(1172)).isEqualTo(Duration.ofSeconds(1));
        assertThat(listed.xControl(UDPEndpoint.TYPE.ipv4Neighbors())).isEmpty();
        assertThat(link.xControl(UDPEndpoint.TYPE.ipv4Neighbors()).orElseThrow())
                .containsEntry(IPv4Address.parse("10.9.0.4"), C)
                .hasSize(3);
        assertThat(link.xControl(Controls.CARRIER)).contains(false);
        device.setCarrier(true);
        assertThat(link.xControl(Controls.CARRIER)).contains(true);
        link.close();
        assertThat(device.isClosed()).isTrue();
    }

    @Test
    void aNeighborWithoutAPortIsRefusedWithTheCure() {
        assertThatThrownBy(() -> UDPLink.NEIGHBORS.type().parse("10.9.0.2"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("as in 127.0.0.1:8001");
    }

    @Property(seed = "1", tries = 300)
    void anyPacketArrivesAsItWasSent(@ForAll byte[] bytes, @ForAll boolean asIPv4) {
        int number = asIPv4 ? IPV4 : OTHER;
        Receiver<UDPEndpoint> receiver = (ends, message) -> heard.add(new Heard(ends, message.copy()));
        heard.clear();
        link.xOpenEnable(number, receiver);
        link.xOpen(new Participants<>(OWN, B, number)).xPush(Message.of(bytes));
        device.inject(0, device.takeSent().get(0).frame());
        link.xOpenDisable(number, receiver);

        assertThat(heard).map(each -> each.message().toBytes()).containsExactly(bytes);
    }

    private UDPLink open(UDPNeighbors neighbors, Options more) {
        return new UDPLink(
                test.context(), more.with(UDPLink.LISTEN, OWN.socket()).with(UDPLink.NEIGHBORS, neighbors));
    }

    private void listen(int number) {
        link.xOpenEnable(number, (ends, message) -> heard.add(new Heard(ends, message.copy())));
    }

    private void push(UDPEndpoint to, int number, String bytes) {
        link.xOpen(new Participants<>(OWN, to, number)).xPush(hex(bytes));
    }

    private List<String> sent() {
        return device.takeSent().stream()
                .map(each -> each.peer() + " "
                        + HexFormat.of().formatHex(each.frame().toBytes()))
                .toList();
    }

    private static Message hex(String bytes) {
        return Message.of(HexFormat.of().parseHex(bytes));
    }
}
