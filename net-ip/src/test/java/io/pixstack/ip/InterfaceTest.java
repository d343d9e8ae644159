package io.pixstack.ip;

import static io.pixstack.ip.Packets.EXPERIMENT;
import static io.pixstack.ip.Packets.captured;
import static io.pixstack.ip.Packets.hex;
import static io.pixstack.ip.Packets.packet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterfaceTest {
    private final Router router = new Router();
    private final Host host = router.host;
    private final List<IPEnvelope> envelopes = new ArrayList<>();
    private final IPHandler handler = (envelope, payload) -> envelopes.add(envelope);

    @Test
    void theProviderIsImpliedByAnAddressAndAttachesToWhatIsThere() {
        ProtocolProvider provider =
                ServiceLoader.load(ProtocolProvider.class).findFirst().orElseThrow();
        NetworkStack stack = new TestStack().stack();
        TestLink<MAC> link = MAC.plainLink(Router.OWN);
        stack.addInterface("bare", null, List.of(new TestLink<>(NoAddress.TYPE)));
        assertThat(provider.isImplied(stack)).isFalse();
        stack.addInterface("lan", InterfaceAddress.parse("10.1.0.2/24"), List.of(link));
        assertThat(provider.isImplied(stack)).isTrue();

        stack.add(provider.create(stack, Options.NONE.with(IPProtocol.TTL, 9)));
        stack.find(IPProtocol.class)
                .orElseThrow()
                .udp()
                .xOpen(1, UDPAddress.parse("10.1.0.1:1"))
                .xPush(Message.allocate(0));

        assertThat(Router.takePackets(link)).map(packet -> packet.getU8(8)).containsExactly(9);
    }

    @Test
    void aLinkThatCannotCarryIPIsRefusedByName() {
        Map<String, Protocol<?>> links = Map.of(
                "no protocol number", new TestLink<>(NoAddress.TYPE),
                "no broadcast address", new TestLink<>(MAC.TYPE).handle(Controls.PROTOCOL_NUMBER, type -> type),
                "IP needs 68", MAC.ethernet(Router.OWN).answer(Controls.MTU, 67));

        links.forEach((problem, link) -> {
            NetworkStack stack = new TestStack().stack();
            stack.addInterface("radio", InterfaceAddress.parse("10.44.0.1/24"), List.of(link));
            assertThatThrownBy(() -> new IPProtocol(stack, Options.NONE))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("'radio'", problem);
        });
        assertThatThrownBy(() -> host.add("late", "10.3.0.255/24", MAC.ethernet(Router.OWN)))
                .hasMessageContainingAll("'late'", "not the address of one host");
    }

    @Test
    void aPointToPointLinkWithNoAddressesCarriesTrafficToAnUnrelatedPeer() {
        TestLink<NoAddress> tunnel = new TestLink<>(NoAddress.TYPE).handle(Controls.PROTOCOL_NUMBER, type -> 0);
        InterfaceAddress address = new InterfaceAddress(Host.address("192.168.0.1"), IPv4Prefix.parse("172.16.0.9/32"));
        host.test.stack().addInterface("tunnel", address, List.of(tunnel));

        router.receive(packet("10.1.0.1", "172.16.0.9", EXPERIMENT, new byte[1]));
        tunnel.inject(Participants.NONE, packet("172.16.0.9", "10.2.0.2", EXPERIMENT, new byte[1]));

        assertThat(tunnel.takeSent()).hasSize(1);
        assertThat(Router.takePackets(router.far)).hasSize(1);
    }

    @Test
    void whereEveryoneHearsEverythingNothingIsRepeatedOntoTheSameLink() {
        TestLink<MAC> shared = MAC.plainLink(Router.OWN);
        host.add("shared", "10.3.0.1/24", shared);
        Participants<MAC> everyone = new Participants<>(MAC.BROADCAST, Router.NEIGHBOR, 0x0800);

        shared.inject(everyone, packet("10.3.0.2", "10.3.0.3", EXPERIMENT, new byte[1]));
        shared.inject(everyone, packet("10.3.0.2", "10.2.0.2", EXPERIMENT, new byte[1]));

        assertThat(shared.takeSent()).isEmpty();
        assertThat(Router.takePackets(router.far)).hasSize(1);
    }

    @Test
    void anyOwnAddressIsAcceptedButOnlyOnAnInterfaceThatIsUp() {
        host.ip.addHandler(EXPERIMENT, handler);
        host.named("far").setEnabled(false);
        Message packet = packet("10.1.0.1", "10.2.0.1", EXPERIMENT, new byte[1]);

        router.receive(packet);
        router.far.inject(new Participants<>(Router.OWN, Router.NEIGHBOR, 0x0800), packet);

        assertThat(envelopes)
                .containsExactly(new IPEnvelope(
                        Host.address("10.1.0.1"),
                        Host.address("10.2.0.1"),
                        64,
                        Optional.of(host.named("near")),
                        false));
        assertThat(router.drops()).isEqualTo(Map.of("ip.interface-down", 1L));
    }

    @Test
    void eachHandlerAndReceiverGetsTheWholePayloadUntilItLeaves() {
        List<String> payloads = new ArrayList<>();
        IPHandler greedy =
                (envelope, payload) -> payloads.add(payload.setU8(1, 0).pop(1).toString());
        host.ip.addHandler(EXPERIMENT, greedy);
        host.ip.xOpenEnable(EXPERIMENT, (ends, payload) -> payloads.add(payload.toString()));

        router.receive(packet("10.1.0.1", "10.1.0.2", EXPERIMENT, hex("0102")));
        host.ip.removeHandler(EXPERIMENT, greedy);
        router.receive(packet("10.1.0.1", "10.1.0.2", EXPERIMENT, hex("0304")));

        assertThat(payloads).containsExactly("00", "0102", "0304");
    }

    @Test
    void broadcastsAreAcceptedAndGroupsOnlyWhereAndWhileJoined() {
        IPv4Address group = Host.address("224.0.0.9");
        host.ip.addHandler(EXPERIMENT, handler);
        host.ip.joinGroup(Host.address("224.0.0.5"), host.named("far"));
        host.ip.joinGroup(group, host.named("near"));
        host.ip.joinGroup(group, host.named("near"));
        host.ip.leaveGroup(group, host.named("near"));

        Stream.of("255.255.255.255", "10.1.0.255", "224.0.0.1", "224.0.0.9", "224.0.0.5")
                .forEach(to -> router.receiveAsBroadcast(packet("10.1.0.1", to, EXPERIMENT, new byte[1])));
        host.ip.leaveGroup(group, host.named("near"));
        router.receiveAsBroadcast(packet("10.1.0.1", "224.0.0.9", EXPERIMENT, new byte[1]));

        assertThat(envelopes)
                .allMatch(IPEnvelope::broadcast)
                .map(each -> each.destination().toString())
                .containsExactly("255.255.255.255", "10.1.0.255", "224.0.0.1", "224.0.0.9");
    }

    @Test
    void aRoutingProtocolChoosesTheInterfaceAndMayAskForOneHopOfAMesh() {
        List<Integer> limits = new ArrayList<>();
        router.far.handle(Controls.SET_HOP_LIMIT, limit -> limits.add(limit) ? limit : 0);
        Session wholeMesh = openOnFar("255.255.255.255");
        Session oneHop = openOnFar("224.0.0.5");

        wholeMesh.xControl(IPProtocol.TTL.set(2));
        wholeMesh.xPush(Message.allocate(1));
        assertThat(limits).isEmpty();
        oneHop.xControl(Controls.SET_HOP_LIMIT.with(1));
        oneHop.xPush(Message.allocate(1).setPriority(Priority.ROUTING));

        assertThat(limits).containsExactly(1);
        assertThat(router.far.takeSent())
                .allMatch(sent -> sent.participants().remote().equals(MAC.BROADCAST))
                .map(TestLink.Sent::message)
                .map(each -> new IPv4Address(each.getInt(12)) + " ttl " + each.getU8(8) + " tos " + each.getU8(1))
                .containsExactly("10.2.0.1 ttl 2 tos 0", "10.2.0.1 ttl 1 tos 192");
    }

    @Test
    void aChosenInterfaceOverridesTheRoutesUntilItIsRemoved() {
        host.route("10.2.0.2/32", "10.1.0.1");
        Session direct = openOnFar("10.2.0.2");
        direct.xPush(Message.allocate(1));
        assertThat(Router.takePackets(router.far)).hasSize(1);

        host.test.stack().removeInterface(host.named("far"));
        direct.xPush(Message.allocate(1));

        assertThat(router.far.takeSent()).isEmpty();
        assertThat(router.drops()).isEqualTo(Map.of("ip.interface-down", 1L));
    }

    @ParameterizedTest
    @CsvSource({"0.0.0.0, 10.2.0.255", "10.2.0.1, 255.255.255.255"})
    void aBroadcastLeavesByTheInterfaceOfItsSubnetOrSource(String source, String destination) {
        host.ip
                .xOpen(new Participants<>(Host.address(source), Host.address(destination), EXPERIMENT))
                .xPush(Message.allocate(1));

        assertThat(router.far.takeSent())
                .map(sent -> sent.participants().remote())
                .containsExactly(MAC.BROADCAST);
    }

    @Test
    void loopbackIsPostedAndBounded() {
        host.ip.addHandler(EXPERIMENT, handler);
        Session self = host.open("10.2.0.1", EXPERIMENT);

        IntStream.range(0, 100).forEach(i -> self.xPush(Message.allocate(60_000)));
        assertThat(envelopes).isEmpty();
        host.test.advance(Duration.ZERO);

        assertThat(envelopes).hasSize(17).allMatch(envelope -> envelope.ingress()
                .isEmpty());
        assertThat(router.drops()).isEqualTo(Map.of("ip.loopback-full", 83L));
    }

    @Test
    void whatCannotBeSentIsCounted() {
        host.route("0.0.0.0/0", "10.2.0.2");
        host.open("10.2.0.2", EXPERIMENT).xPush(Message.allocate(65_516));
        host.open("240.0.0.1", EXPERIMENT).xPush(Message.allocate(1));
        host.ip.close();
        host.open("10.2.0.2", EXPERIMENT).xPush(Message.allocate(1));
        router.receive(captured("icmp-echo").get(0));

        assertThat(router.drops()).isEqualTo(Map.of("ip.too-long", 1L, "ip.martian-destination", 1L, "ip.closed", 1L));
        assertThat(router.far.takeSent()).isEmpty();
        assertThat(router.near.takeSent()).isEmpty();
    }

    private Session openOnFar(String to) {
        return host.ip.xOpen(new Participants<>(IPv4Address.ANY, Host.address(to), EXPERIMENT), host.named("far"));
    }
}
