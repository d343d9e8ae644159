package io.pixstack.tcp;

import static io.pixstack.tcp.internal.wire.Segment.SYN;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class RandomFaultsTest {
    private static final TCPAddress CALLER = TCPAddress.parse("10.0.0.1:5000");

    @Property(tries = 400, seed = "1", shrinking = ShrinkingMode.OFF)
    void deliversEveryByteOnceAndInOrderAcrossTheWrap(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int mtu = List.of(186, 576, 1280, 1500, 9000).get(random.nextInt(5));
        Network net = new Network(seed, Options.NONE, link -> link.answer(Controls.MTU, mtu));
        int there = 1 + random.nextInt(100 * mtu);
        int back = 1 + random.nextInt(random.nextBoolean() ? 100 : 100 * mtu);
        boolean clientWraps = random.nextBoolean();
        approachWrap(net, clientWraps, 1 + random.nextInt(clientWraps ? there : back));

        Application caller = application(net, there, random.split());
        Application called = application(net, back, random.split());
        net.server.tcp.listen(Network.SERVICE, stream -> called);
        impair(net, random.split());
        List<Packet> packets = net.record();
        net.client.tcp.connect(CALLER, Network.SERVICE, caller);
        net.finish(caller, called);

        caller.assertReceived(back);
        called.assertReceived(there);
        assertThat(packets.stream()
                        .filter(packet -> net.isFromClient(packet) == clientWraps && packet.isWholeSegment())
                        .map(packet ->
                                packet.segment().sequence() + packet.segment().length() < 0))
                .as("sequence numbers on both sides of the wrap")
                .contains(true, false);
        net.time.advance(ofMinutes(30));
        assertThat(net.client.states()).isEmpty();
        assertThat(net.server.states()).isEmpty();
        assertThat(net.time.pendingTasks()).isZero();
    }

    /** A stream may fail when its peer stops or its path is cut, but never ends cleanly without all its bytes. */
    @Property(tries = 100, seed = "2", shrinking = ShrinkingMode.OFF)
    void neverEndsCleanlyWithBytesMissing(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Network net = new Network(seed, Options.NONE, link -> {});
        Application caller = new Application(60_000);
        Application called = new Application(60_000);
        impair(net, random.split());
        net.connect(caller, called).xControl(StreamControls.SET_KEEP_ALIVE.with(true));
        net.time.advance(ofMillis(random.nextInt(3000)));
        if (random.nextBoolean()) {
            net.lose(packet -> true);
        } else {
            net.server.tcp.close();
        }
        net.finish(caller);

        for (Application each : List.of(caller, called)) {
            assertThat(each.sawEnd ? each.read : 60_000).isEqualTo(60_000);
            assertThat(each.closed && !each.sawEnd).isFalse();
        }
        assertThat(caller.closed ? called.read : 60_000).isEqualTo(60_000);
    }

    /** Waits until one end's initial sequence number, which follows the clock, is some bytes short of its wrap. */
    private static void approachWrap(Network net, boolean client, int bytes) {
        StreamListener listener = net.server.tcp.listen(Network.SERVICE, stream -> Application.lingering(0));
        net.wire = packet -> net.deliver(packet, Duration.ZERO);
        List<Packet> packets = net.record();
        ByteStream trial = net.client.tcp.connect(CALLER, Network.SERVICE, Application.lingering(0));
        net.time.advance(Duration.ZERO);
        trial.reset();
        listener.close();
        int initial = packets.get(client ? 0 : 1).segment().sequence();
        net.time.advance(Duration.ofNanos(4000 * Integer.toUnsignedLong(-bytes - 1 - initial)));
    }

    private static Application application(Network net, int length, SplittableRandom random) {
        Application application = new Application(length);
        int longest = 1 << random.nextInt(6, 16);
        application.pieces = () -> 1 + random.nextInt(longest);
        for (int pause = random.nextInt(3); pause > 0; pause--) {
            Duration start = ofMillis(random.nextInt(2000));
            net.time.schedule(start, () -> application.reads = false);
            net.time.schedule(start.plusMillis(random.nextInt(1 << random.nextInt(4, 21))), application::resume);
        }
        return application;
    }

    private static void impair(Network net, SplittableRandom random) {
        double loss = random.nextDouble(0.15);
        double duplication = random.nextDouble(0.1);
        double reordering = random.nextDouble(0.3);
        double damage = random.nextDouble(0.02);
        Duration outageStart = net.time.elapsed().plusMillis(100 + random.nextInt(4000));
        Duration outageEnd = outageStart.plusMillis(random.nextInt(1 << random.nextInt(16)));
        boolean sack = random.nextInt(3) > 0;
        boolean scale = random.nextInt(3) > 0;
        boolean timestamps = random.nextInt(3) > 0;
        boolean[] first = {true};
        net.wire = sent -> {
            Packet packet = !sent.isWholeSegment() || !sent.segment().has(SYN)
                    ? sent
                    : sent.withOptions(offer -> new TCPOptions(
                            offer.mss(),
                            scale ? offer.windowScale() : TCPOptions.ABSENT,
                            sack,
                            timestamps ? offer.timestamp() : null,
                            List.of()));
            // The first SYN crosses at once, so that the server's initial sequence number is the one that was waited
            // for.
            if (first[0]) {
                first[0] = false;
                net.deliver(packet, Duration.ZERO);
                return;
            }
            boolean out = net.time.elapsed().compareTo(outageStart) > 0
                    && net.time.elapsed().compareTo(outageEnd) < 0;
            for (int copies = random.nextDouble() < duplication ? 2 : 1; copies > 0; copies--) {
                Message bytes = packet.bytes().copy();
                if (random.nextDouble() < damage) {
                    int at = random.nextInt(20, bytes.length());
                    bytes.setU8(at, bytes.getU8(at) ^ (1 << random.nextInt(8)));
                }
                if (!out && random.nextDouble() >= loss) {
                    net.deliver(
                            new Packet(bytes),
                            Network.DELAY.plusMillis(random.nextDouble() < reordering ? random.nextInt(100) : 0));
                }
            }
        };
    }
}
