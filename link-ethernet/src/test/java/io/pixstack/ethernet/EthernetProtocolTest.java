package io.pixstack.ethernet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestDevice;
import io.pixstack.sim.kit.TestStack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.pcap4j.packet.EthernetPacket;
import org.pcap4j.packet.IllegalRawDataException;

class EthernetProtocolTest {
    private static final int TYPE = 0x88b5;
    private static final MACAddress OWN = MACAddress.parse("02:00:00:00:00:01");
    private static final MACAddress PEER = MACAddress.parse("02-00-00-00-00-02");
    private static final Options ETH0 = Options.NONE.with(EthernetProtocol.DEVICE, "eth0");

    private final TestStack test = new TestStack();
    private final EthernetProtocol ethernet =
            new EthernetProtocol(test.context(), ETH0.with(EthernetProtocol.MAC, OWN));
    private final TestDevice device = test.devices().get(0);
    private final List<Participants<MACAddress>> heard = new ArrayList<>();

    EthernetProtocolTest() {
        device.setCarrier(true);
        ethernet.xOpenEnable(TYPE, (ends, message) -> heard.add(ends));
    }

    @Property(seed = "1", tries = 200)
    void pcap4jReadsWhatItSendsPaddedWithZeros(@ForAll @Size(max = 100) byte[] payload) throws IllegalRawDataException {
        send(Message.of(payload));

        byte[] frame = device.takeSent().get(0).frame().toBytes();
        EthernetPacket read = EthernetPacket.newPacket(frame, 0, frame.length);
        assertThat(read.getHeader().getSrcAddr()).hasToString(OWN.toString());
        assertThat(read.getHeader().getDstAddr()).hasToString(PEER.toString());
        assertThat(read.getHeader().getType().value()).isEqualTo((short) TYPE);
        assertThat(read.getPayload().getRawData()).isEqualTo(Arrays.copyOf(payload, Math.max(46, payload.length)));
    }

    @Property(seed = "1")
    void anAddressReadsBackFromItsText(@ForAll long random) {
        MACAddress address = MACAddress.local(random);

        assertThat(MACAddress.parse(address.toString())).isEqualTo(address);
        assertThat(address.toString()).matches(".[26ae]:.*");
    }

    @Test
    void countsEachFrameThatItDoesNotPassUp() {
        arrive(PEER, new MACAddress(4), TYPE);
        arrive(OWN, MACAddress.BROADCAST, TYPE);
        arrive(MACAddress.BROADCAST, OWN, TYPE);
        arrive(OWN, PEER, 0x86dd);
        arrive(OWN, PEER, 46);
        device.inject(0, Message.allocate(13));

        assertThat(heard).isEmpty();
        assertThat(test.drops())
                .isEqualTo(Map.of(
                        "ethernet.other-station",
                        1L,
                        "ethernet.bad-source",
                        1L,
                        "ethernet.own-source",
                        1L,
                        "ethernet.no-receiver",
                        2L,
                        "ethernet.truncated",
                        1L));
        assertThat(test.events()).singleElement().satisfies(event -> assertThat(event.text())
                .contains("another 'mac'"));
    }

    @Test
    void countsWhatItCannotSend() {
        send(Message.allocate(1500));
        send(Message.allocate(1501));
        send(Message.allocate(3000).setSegmentSize(1000));
        device.setCarrier(false);
        send(Message.allocate(1));
        ethernet.xControl(Controls.SET_ENABLED.with(false));
        send(Message.allocate(1));

        assertThat(device.takeSent()).hasSize(1);
        assertThat(test.drops())
                .isEqualTo(Map.of("ethernet.too-long", 2L, "ethernet.no-carrier", 1L, "ethernet.disabled", 1L));
    }

    @Test
    void hearsAMulticastAddressUntilEveryGroupThatSharesItIsLeft() {
        MACAddress shared = MACAddress.parse("01:00:5e:00:00:09");
        IPv4Address one = IPv4Address.parse("224.0.0.9");
        IPv4Address other = IPv4Address.parse("239.128.0.9");
        arrive(shared, PEER, TYPE);
        ethernet.xControl(Controls.JOIN_GROUP.with(one));
        ethernet.xControl(Controls.JOIN_GROUP.with(other));
        ethernet.xControl(Controls.LEAVE_GROUP.with(one));
        arrive(shared, PEER, TYPE);
        ethernet.xControl(Controls.LEAVE_GROUP.with(other));
        arrive(shared, PEER, TYPE);

        assertThat(heard).containsExactly(new Participants<>(shared, PEER, TYPE));
    }

    @Test
    void reusesTheEndsOfARegularSenderAndNeverConfusesTwo() {
        for (int station = 2; station < 2000; station++) {
            arrive(OWN, new MACAddress(station), TYPE);
            arrive(OWN, new MACAddress(station), TYPE);
            assertThat(heard.get(1)).isSameAs(heard.get(0));
            assertThat(heard.get(0).remote().bits()).isEqualTo(station);
            heard.clear();
        }
    }

    @Test
    void itsOwnAddressLastsAndDiffersBetweenInterfacesAndNodes() {
        MACAddress first = chosen(test, "lan");

        assertThat(chosen(test, "lan")).isEqualTo(first);
        assertThat(chosen(test, "wan")).isNotEqualTo(first);
        assertThat(chosen(new TestStack(new VirtualTime(), 2), "lan")).isNotEqualTo(first);
    }

    @Test
    void refusesAnAddressThatIsNotOneStations() {
        for (String text : List.of("01:00:5e:00:00:01", "00:00:00:00:00:00", "02:00:00:00:00", "eth0")) {
            assertThatThrownBy(() -> EthernetProtocol.MAC.type().parse(text))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("02:00:00:00:00:01");
        }
    }

    private static MACAddress chosen(TestStack node, String interfaceName) {
        try (EthernetProtocol layer = new EthernetProtocol(node.context().forInterface(interfaceName), ETH0)) {
            return layer.xControl(MACAddress.TYPE.localAddress()).orElseThrow();
        }
    }

    private void send(Message message) {
        ethernet.xOpen(new Participants<>(OWN, PEER, TYPE)).xPush(message);
    }

    private void arrive(MACAddress to, MACAddress from, int type) {
        Message frame = Message.allocate(60).setU16(12, type);
        MACAddress.TYPE.write(to, frame, 0);
        MACAddress.TYPE.write(from, frame, 6);
        device.inject(0, frame);
    }
}
