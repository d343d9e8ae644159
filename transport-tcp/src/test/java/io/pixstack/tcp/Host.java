package io.pixstack.tcp;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.ip.IPProtocol;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import io.pixstack.tcp.internal.TCPProvider;
import java.util.List;
import java.util.function.Consumer;

/** A node with IP and TCP, on a link that a test plays. */
final class Host {
    final IPv4Address address;
    final TestStack test;
    final TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE).handle(Controls.PROTOCOL_NUMBER, type -> 0);
    final IPProtocol ip;
    final TCPProtocol tcp;

    Host(VirtualTime time, long seed, String address, Options options, Consumer<TestLink<NoAddress>> setUp) {
        this.address = IPv4Address.parse(address);
        test = new TestStack(time, seed);
        setUp.accept(link);
        test.stack().addInterface("link", InterfaceAddress.parse(address + "/16"), List.of(link));
        ip = test.stack().add(new IPProtocol(test.stack(), Options.NONE));
        tcp = test.stack().add(new TCPProtocol(test.stack(), options));
    }

    void receive(Message packet) {
        link.inject(Participants.NONE, Message.of(packet.toBytes()));
    }

    long count(String name) {
        return test.count("tcp." + name);
    }

    List<String> states() {
        return tcp.xControl(TCPProvider.CONNECTIONS.rows()).orElseThrow().stream()
                .map(row -> row.get(2).toString())
                .filter(state -> !state.equals("listen"))
                .toList();
    }
}
