package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.HostStack;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The rule by which a node and its host divide the traffic for one address. The host is on {@code line.a}. */
class SharedAddressTest implements HostStack {
    private final Line line = new Line();
    private final List<Message> got = new ArrayList<>();
    private final Session host = line.a.ip.xControl(ATTACH.with(this)).orElseThrow();

    @Override
    public IPv4Address address() {
        return Host.address("10.1.0.1");
    }

    @Override
    public void receive(Message packet) {
        got.add(packet.copy());
    }

    @Test
    void theHostGetsEchoRequestsUntilItLeaves() {
        assertThat(line.b.run("ping 10.1.0.1 --count 1")).isFalse();
        assertThat(got).hasSize(1);
        host.close();
        assertThat(line.b.run("ping 10.1.0.1 --count 1")).isTrue();
        assertThat(got).hasSize(1);
    }

    @Test
    void theConsoleKeepsItsRepliesAndErrors() {
        assertThat(line.a.run("traceroute 10.2.0.2")).isTrue();
        assertThat(line.a.run("ping 10.1.0.1 --count 1")).isTrue();
        assertThat(got).isEmpty();
    }

    @Test
    void theHostGetsOnlyUnboundPortsAndGetsThemReassembled() {
        line.a.ip.udp().addHandler(7, (envelope, port, payload) -> {});
        line.b.ip.udp().xOpen(9, new UDPAddress(address(), 7)).xPush(Message.allocate(10));
        line.b.ip.udp().xOpen(9, new UDPAddress(address(), 8)).xPush(Message.allocate(1000));
        line.settle();
        assertThat(got).extracting(Message::length).containsExactly(1028);
        assertThat(line.a.test.count("udp.datagrams-received")).isEqualTo(1);
        assertThat(line.a.test.count("icmp.errors-sent")).isZero();
    }

    @Test
    void theHostGetsOnlyUnregisteredProtocols() {
        line.a.ip.addHandler(Packets.EXPERIMENT, (envelope, payload) -> {});
        line.b.open("10.1.0.1", Packets.EXPERIMENT).xPush(Message.allocate(20));
        line.b.open("10.1.0.1", 6).xPush(Message.allocate(20));
        line.settle();
        assertThat(got).extracting(packet -> packet.getU8(9)).containsExactly(6);
    }

    @Test
    void theHostsPacketsKeepTheirTTLAndMustHaveTheSharedSource() {
        List<Integer> ttls = new ArrayList<>();
        line.router.ip.addHandler(Packets.EXPERIMENT, (envelope, payload) -> ttls.add(envelope.ttl()));
        host.xPush(Packets.packet("10.1.0.1", "10.1.0.2", Packets.EXPERIMENT, new byte[3000]));
        host.xPush(Packets.packet("10.7.0.1", "10.1.0.2", Packets.EXPERIMENT, new byte[8]));
        line.settle();
        assertThat(ttls).containsExactly(64);
        assertThat(line.a.test.drops()).containsOnlyKeys("ip.foreign-source");
    }

    @Test
    void aPacketThatIsTooLongAndMayNotBeCutComesBackAsAnError() {
        host.xPush(Packets.sealed(
                Packets.packet("10.1.0.1", "10.1.0.2", 6, new byte[2000]).setU16(6, 0x4000)));
        line.settle();
        assertThat(got).extracting(error -> error.getBytes(20, 2)).containsExactly(new byte[] {3, 4});
        assertThat(got.get(0).getU16(26)).isEqualTo(1500);
    }
}
