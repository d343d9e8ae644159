package io.pixstack.ax25.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.KISSProtocol;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The KISS layer and its TCP driver, with a loopback socket as the TNC. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@ParameterizedClass
@ValueSource(strings = {"nio", "epoll"})
class TCPDeviceTest {
    private static final String POISON = "dead";

    private final BlockingQueue<String> news = new LinkedBlockingQueue<>();
    private final LoopEnvironment environment;
    private final NetworkStack stack;
    private ServerSocket server = listen(0);
    private final int port = server.getLocalPort();

    TCPDeviceTest(String transport) throws IOException {
        Assumptions.assumeTrue(transport.equals("nio") || Epoll.isAvailable(), "epoll's native library is absent");
        environment =
                new LoopEnvironment(transport.equals("nio") ? NioIoHandler.newFactory() : EpollIoHandler.newFactory());
        stack = new NetworkStack("test", environment);
    }

    @AfterEach
    void close() throws IOException {
        CompletableFuture.runAsync(stack::close, environment).join();
        environment.close();
        server.close();
    }

    private static ServerSocket listen(int port) throws IOException {
        return new ServerSocket(port, 5, InetAddress.getLoopbackAddress());
    }

    private Session open(String host, Options options) {
        return stack.call(() -> {
                    KISSProtocol kiss = stack.add(new KISSProtocol(
                            stack.context(), options.with(KISSProtocol.TCP, new HostPort(host, port))));
                    kiss.xOpenEnable(0, new Receiver<>() {
                        @Override
                        public void xDemux(Participants<NoAddress> ends, Message frame) {
                            news.add(frame.toString());
                            if (frame.toString().equals(POISON)) {
                                throw new StackOverflowError("thrown on purpose");
                            }
                        }

                        @Override
                        public void carrierChanged(boolean up) {
                            news.add(up ? "up" : "down");
                        }
                    });
                    return kiss.xOpen(Participants.NONE);
                })
                .join();
    }

    private static String read(Socket tnc, int length) throws IOException {
        return HexFormat.of().formatHex(tnc.getInputStream().readNBytes(length));
    }

    @Test
    void carriesFramesBothWaysAndEndsOnAWholeFrame() throws Exception {
        Session session = open("localhost", Options.NONE);
        try (Socket tnc = server.accept()) {
            assertThat(news.take()).isEqualTo("up");
            tnc.setTcpNoDelay(true);
            for (byte each : HexFormat.of().parseHex("c00041dbdcc0")) {
                tnc.getOutputStream().write(each);
            }
            assertThat(news.take()).isEqualTo("41c0");

            environment.execute(() -> {
                session.xPush(Message.of(new byte[] {1, 2}));
                stack.close();
            });

            assertThat(read(tnc, 100)).isEqualTo("c0000102c0");
            assertThat(environment.events).isEmpty();
        }
    }

    @Test
    void anErrorInALayerDoesNotHangUpOnTheTNC() throws Exception {
        open("127.0.0.1", Options.NONE);
        try (Socket tnc = server.accept()) {
            assertThat(news.take()).isEqualTo("up");
            tnc.getOutputStream().write(HexFormat.of().parseHex("c000" + POISON + "c0"));
            assertThat(news.take()).isEqualTo(POISON);

            tnc.getOutputStream().write(HexFormat.of().parseHex("c00041c0"));

            assertThat(news.take()).isEqualTo("41");
        }
    }

    @Test
    void waitsForATNCThatIsAbsentAtTheStart() throws Exception {
        server.close();
        open("127.0.0.1", Options.NONE);
        assertThat(environment.events.take().text())
                .startsWith("the TNC at 127.0.0.1:" + port + " cannot be reached (Connection refused); start it");

        server = listen(port);

        assertThat(news.take()).isEqualTo("up");
        assertThat(environment.events).singleElement().matches(event -> event.text()
                .endsWith("is connected"));
    }

    @Test
    void comesBackAndSetsTheTNCUpAgainAfterACloseOrAReset() throws Exception {
        open("127.0.0.1", Options.NONE.with(KISSProtocol.TXDELAY, 10));

        for (int connection = 0; connection < 3; connection++) {
            try (Socket tnc = server.accept()) {
                assertThat(read(tnc, 4)).isEqualTo("c0010ac0");
                tnc.setSoLinger(connection == 1, 0);
            }
            assertThat(List.of(news.take(), news.take())).containsExactly("up", "down");
        }
    }

    @Test
    void aTNCThatStopsReadingCostsWholeFramesAndOneWarning() throws Exception {
        Session session = open(
                "127.0.0.1",
                Options.NONE
                        .with(KISSProtocol.AIR_RATE, 1_000_000_000L)
                        .with(KISSProtocol.BUFFER, 65_536)
                        .with(KISSProtocol.QUEUE, 4096)
                        .with(KISSProtocol.TXDELAY, 0)
                        .with(KISSProtocol.SLOTTIME, 0)
                        .with(KISSProtocol.TXTAIL, 0));
        try (Socket tnc = server.accept()) {
            assertThat(news.take()).isEqualTo("up");

            environment.execute(() -> IntStream.range(0, 4000).forEach(i -> session.xPush(Message.allocate(2000))));

            assertThat(environment.events.take().text()).contains("is not reading");
            assertThat(read(tnc, 12)).isEqualTo("c00100c0c00300c0c00400c0");
            for (int frame = 0; frame < 10; frame++) {
                assertThat(read(tnc, 2003)).isEqualTo("c000" + "00".repeat(2000) + "c0");
            }
            assertThat(environment.events).isEmpty();
        }
    }
}
