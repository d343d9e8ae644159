package io.pixstack.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.NetUtil;
import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The driver on loopback, against the JDK's own sockets. */
@ParameterizedClass
@ValueSource(strings = {"nio", "epoll"})
@Timeout(30)
class DatagramDeviceTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final LoopEnvironment environment;
    private final NetworkStack stack;
    private final DatagramSocket one = socket();
    private final DatagramSocket two = socket();
    private final HostPort own;
    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    private final BlockingQueue<IoHandle> registered = new LinkedBlockingQueue<>();

    DatagramDeviceTest(String kind) throws IOException {
        assumeTrue(kind.equals("nio") || Epoll.isAvailable(), "this system has no epoll");
        environment = new LoopEnvironment(
                watched(kind.equals("nio") ? NioIoHandler.newFactory() : EpollIoHandler.newFactory()));
        stack = new NetworkStack("test", environment);
        try (DatagramSocket free = socket()) {
            own = at(free);
        }
    }

    @AfterEach
    void stop() {
        one.close();
        two.close();
        environment.close();
    }

    @Test
    void theLongestDatagramPassesWholeBothWays() throws Exception {
        Device device = open("a", at(two), at(one));
        send(one, new byte[65_507]);
        assertThat(heard.take()).isEqualTo("a 1 65507");

        run(() -> device.send(1, Message.allocate(65_507)));
        DatagramPacket got = receive(one);
        assertThat(got.getLength()).isEqualTo(65_507);
        assertThat(got.getPort()).isEqualTo(own.port());
    }

    @Test
    void aStrangerAndAnEmptyDatagramStopNothing() throws Exception {
        open("a", at(one));
        send(two, new byte[1]);
        send(one, new byte[0]);
        send(one, new byte[2]);

        assertThat(List.of(heard.take(), heard.take(), heard.take())).containsExactly("a -1 1", "a 0 0", "a 0 2");
    }

    @Test
    void devicesShareASocketUntilTheLastCloses() throws Exception {
        Device a = open("a", at(one));
        Device b = open("b", at(two));
        send(one, new byte[1]);
        send(two, new byte[2]);
        assertThat(List.of(heard.take(), heard.take())).containsExactly("a 0 1", "b 0 2");

        run(a::close);
        send(one, new byte[3]);
        assertThat(heard.take()).isEqualTo("b -1 3");

        run(b::close);
        // NIO lets go of a socket on its loop's next turn.
        CompletableFuture<Boolean> later = new CompletableFuture<>();
        run(() -> stack.context().schedule(Duration.ofMillis(50), () -> later.complete(true)));
        later.join();
        new DatagramSocket(own.port(), LOOPBACK).close();
    }

    @Test
    void aBurstJustBeforeClosingLeavesInOrder() throws Exception {
        Device device = open("a", at(one));
        run(() -> {
            for (int length = 1; length <= 100; length++) {
                device.send(0, Message.allocate(length));
            }
            device.close();
        });

        for (int length = 1; length <= 100; length++) {
            assertThat(receive(one).getLength()).isEqualTo(length);
        }
    }

    @Test
    void aRefusedDatagramOrAnAbsentPeerCostsNoOther() throws Exception {
        Device device = open("a", at(one), at(two));
        two.close();
        run(() -> {
            device.send(1, Message.allocate(1));
            device.send(0, Message.allocate(65_508));
            device.send(0, Message.allocate(2));
        });

        assertThat(receive(one).getLength()).isEqualTo(2);
        assertThat(count("socket-error")).isEqualTo(1);
        assertThat(environment.events.take().text()).contains("too long");
        send(one, new byte[3]);
        assertThat(heard.take()).isEqualTo("a 0 3");
    }

    @Test
    void anIPv6PeerOfAnIPv4SocketIsNotTakenForItsLastFourBytes() throws Exception {
        Device device = open("a", new HostPort("::1:7f00:1", one.getLocalPort()), at(one));
        run(() -> {
            device.send(0, Message.allocate(1));
            device.send(1, Message.allocate(2));
        });

        assertThat(receive(one).getLength()).isEqualTo(2);
        assertThat(count("socket-error")).isEqualTo(1);
        assertThat(environment.events.take().text()).contains("IPv6", "listen on [::]");
    }

    @Test
    void aSocketThatNettyClosesIsBoundAgain() throws Exception {
        open("a", at(one));
        IoHandle first = registered.take();

        run(() -> assertThatCode(first::close).doesNotThrowAnyException());
        registered.take();
        run(() -> {});
        send(one, new byte[1]);

        assertThat(heard.take()).isEqualTo("a 0 1");
        assertThat(environment.events).singleElement().matches(event -> event.text()
                .contains("opening it again"));
    }

    @Test
    void aBugOnTheWayUpIsAFaultAndNotTheSocketsError() throws Exception {
        DeviceSpec.Datagram spec = new DeviceSpec.Datagram(own, List.of(at(one)));
        RuntimeException bug = new IllegalStateException("thrown on purpose");
        open("a", spec);
        open("b", spec, (peer, datagram) -> {
            throw bug;
        });

        send(one, new byte[1]);

        assertThat(environment.faults.take()).isSameAs(bug);
        assertThat(count("socket-error")).isZero();
    }

    @Test
    void aPortInUseIsNamedWithTheCure() {
        DeviceSpec.Datagram spec = new DeviceSpec.Datagram(at(one), List.of());

        assertThatThrownBy(() -> open("a", spec))
                .cause()
                .isInstanceOf(DeviceException.class)
                .hasMessageContainingAll("UDP port " + one.getLocalPort() + " is in use", "choose another port");
    }

    @Test
    void anUnknownNameLeavesTheOtherPeersWorking() throws Exception {
        run(() -> stack.context()
                .shared(
                        HostNames.class,
                        () -> new HostNames(host -> {
                            if (host.equals("known")) {
                                return new InetAddress[] {NetUtil.LOCALHOST6, NetUtil.LOCALHOST4};
                            }
                            throw new UnknownHostException(host);
                        })));
        Device device =
                open("a", new HostPort("unknown", two.getLocalPort()), new HostPort("known", one.getLocalPort()));
        run(() -> {
            device.send(0, Message.allocate(1));
            device.send(1, Message.allocate(2));
        });

        assertThat(receive(one).getLength()).isEqualTo(2);
        assertThat(count("unknown-host")).isEqualTo(1);
    }

    private Device open(String name, HostPort... peers) {
        return open(name, new DeviceSpec.Datagram(own, List.of(peers)));
    }

    private Device open(String name, DeviceSpec.Datagram spec) {
        return open(name, spec, (peer, datagram) -> 0);
    }

    private Device open(String name, DeviceSpec.Datagram spec, DatagramDevice.Claim claim) {
        DeviceListener listener = new DeviceListener() {
            @Override
            public void received(int peer, Message frame) {
                heard.add(name + " " + peer + " " + frame.length());
            }

            @Override
            public void carrierChanged(boolean up) {}
        };
        Driver driver = (context, thread, inbound) -> DatagramDevice.open(context, thread, inbound, spec, claim);
        return stack.call(() -> stack.context().forInterface(name).openDevice(spec, driver, listener))
                .join();
    }

    /** Shows the test each socket that joins the loop. */
    private IoHandlerFactory watched(IoHandlerFactory kind) {
        return thread -> {
            IoHandler real = kind.newHandler(thread);
            return (IoHandler) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {IoHandler.class}, (proxy, method, arguments) -> {
                        if (method.getName().equals("register")) {
                            registered.add((IoHandle) arguments[0]);
                        }
                        return method.invoke(real, arguments);
                    });
        };
    }

    private void run(Runnable task) {
        CompletableFuture.runAsync(task, environment).join();
    }

    private long count(String name) {
        return stack.call(() -> stack.counters().stream()
                        .filter(each -> each.name().equals(name))
                        .mapToLong(Counter::value)
                        .sum())
                .join();
    }

    private void send(DatagramSocket from, byte[] bytes) throws IOException {
        from.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, own.port()));
    }

    private static DatagramPacket receive(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
        socket.receive(packet);
        return packet;
    }

    private static DatagramSocket socket() throws IOException {
        DatagramSocket socket = new DatagramSocket(0, LOOPBACK);
        socket.setSoTimeout(20_000);
        return socket;
    }

    private static HostPort at(DatagramSocket socket) {
        return new HostPort(LOOPBACK.getHostAddress(), socket.getLocalPort());
    }
}
