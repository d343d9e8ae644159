package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class FixedNeighborsTest {
    private static final MAC PEER =
            MAC.TYPE.read(Message.allocate(MAC.TYPE.length()).setU8(MAC.TYPE.length() - 1, 0x77), 0);

    private final Host host = new Host(new VirtualTime(), 1);
    private final TestLink<MAC> link =
            MAC.ethernet(Router.OWN).answer(MAC.TYPE.ipv4Neighbors(), Map.of(Host.address("10.9.0.2"), PEER));

    @Test
    void aNeighborInTheTableIsReachedWithoutARPAndListed() {
        host.add("wire", "10.9.0.1/24", link);
        host.open("10.9.0.2", 99).xPush(Message.allocate(1));
        host.test.advance(Duration.ofMinutes(1));

        assertThat(link.takeSent())
                .map(TestLink.Sent::participants)
                .containsExactly(new Participants<>(Router.OWN, PEER, 0x0800));
        assertThat(host.run("ln")).isTrue();
        assertThat(host.lines).last().asString().matches("wire +10.9.0.2 +" + Pattern.quote(PEER.toString()));
    }

    @Test
    void anyOtherNextHopIsUnreachable() {
        host.add("wire", "10.9.0.1/24", link);

        assertThat(host.run("ping 10.9.0.3 --count 1")).isFalse();
        assertThat(host.lines).anyMatch(line -> line.contains("host unreachable"));
        assertThat(host.test.drops()).isEqualTo(Map.of("ip.unknown-neighbor", 1L));
        assertThat(link.takeSent()).isEmpty();
    }

    @Test
    void aPointToPointPeerNeedNotShareASubnet() {
        InterfaceAddress address = new InterfaceAddress(Host.address("192.168.0.1"), IPv4Prefix.parse("10.9.0.2/32"));
        host.test.stack().addInterface("wire", address, List.of(link));
        host.route("0.0.0.0/0", "10.9.0.2");

        host.open("10.9.0.2", 99).xPush(Message.allocate(1));
        host.open("192.0.2.1", 99).xPush(Message.allocate(1));

        assertThat(link.takeSent()).hasSize(2).allSatisfy(sent -> {
            assertThat(sent.participants().remote()).isEqualTo(PEER);
            assertThat(sent.message().getInt(12)).isEqualTo(address.address().bits());
        });
    }
}
