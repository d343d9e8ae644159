package io.pixstack.udp;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Environment;
import io.pixstack.api.Message;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.Driver;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestStack;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Two links between the same two sockets, on loopback. */
@Timeout(30)
class ParallelLinksTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final EventLoopGroup group = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final EventLoop loop = group.next();
    private final TestStack test = new TestStack(new VirtualTime(), 1, this::withRealDevices);
    private final DatagramSocket peer = new DatagramSocket(0, LOOPBACK);
    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    private final HostPort own;

    ParallelLinksTest() throws IOException {
        try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
            own = at(free);
        }
    }

    @AfterEach
    void stop() {
        peer.close();
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }

    @Test
    void areToldApartByTheIPSource() throws Exception {
        UDPLink first = loop.submit(() -> link("first", "10.9.0.2")).get();
        loop.submit(() -> link("second", "10.9.1.2")).get();
        sendFrom("10.9.1.2");
        sendFrom("10.9.0.2");
        sendFrom("10.7.7.7");
        assertThat(List.of(heard.take(), heard.take(), heard.take())).containsExactly("second", "first", "first");

        loop.submit(() -> first.xControl(Controls.SET_ENABLED.with(false))).get();
        sendFrom("10.9.0.2");
        sendFrom("10.7.7.7");
        assertThat(heard.take()).isEqualTo("second");
        assertThat(test.count("udp.disabled")).isEqualTo(1);
    }

    private UDPLink link(String name, String neighbor) {
        Options options = Options.NONE
                .with(UDPLink.LISTEN, own)
                .with(UDPLink.NEIGHBORS, new UDPNeighbors.Fixed(Map.of(IPv4Address.parse(neighbor), at(peer))));
        UDPLink link = new UDPLink(test.context().forInterface(name), options);
        link.xOpenEnable(IPv4Packets.ETHER_TYPE, (ends, packet) -> heard.add(name));
        return link;
    }

    private void sendFrom(String source) throws IOException {
        byte[] packet = Message.allocate(20)
                .setU8(0, 0x45)
                .setInt(12, IPv4Address.parse(source).bits())
                .toBytes();
        peer.send(new DatagramPacket(packet, packet.length, LOOPBACK, own.port()));
    }

    private Environment withRealDevices(Environment simulated) {
        return (Environment) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Environment.class},
                (proxy, method, given) -> method.getName().equals("openDevice")
                        ? ((Driver) given[2]).open((Context) given[0], loop, (DeviceListener) given[3])
                        : method.invoke(simulated, given));
    }

    private static HostPort at(DatagramSocket socket) {
        return new HostPort(LOOPBACK.getHostAddress(), socket.getLocalPort());
    }
}
