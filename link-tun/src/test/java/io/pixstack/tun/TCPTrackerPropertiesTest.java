package io.pixstack.tun;

import static io.pixstack.tun.TrackedHost.HOST;
import static io.pixstack.tun.TrackedHost.PEER;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TCPTrackerPropertiesTest {
    private static final int SEGMENTS = 30;
    private static final int WINDOW = 6;
    private static final int SIZE = 100;

    /** The sender is as hasty as can be: each second it repeats its oldest and its newest segment. */
    @Property(seed = "1", tries = 100)
    void aTransferEndsDespiteLossAndWithoutLossNothingGoesTwice(@ForAll long seed, @ForAll boolean lossy) {
        Random random = new Random(seed);
        TrackedHost host = new TrackedHost();
        int first = Integer.MAX_VALUE - random.nextInt(SEGMENTS * SIZE);
        BitSet arrived = new BitSet();
        int acknowledged = 0;
        int next = 0;
        int onAir = 0;
        int losses = 0;
        int seconds = 0;
        for (; acknowledged < SEGMENTS && seconds < 3600; seconds++) {
            for (; next < Math.min(SEGMENTS, acknowledged + WINDOW); next++) {
                host.sends(HOST.data(first + next * SIZE, 1, SIZE));
            }
            host.sends(HOST.data(first + (next - 1) * SIZE, 1, SIZE), HOST.data(first + acknowledged * SIZE, 1, SIZE));
            host.test.advance(Duration.ofSeconds(1));
            for (TCPSegment segment : seconds % 5 == 4 ? host.transmit() : List.<TCPSegment>of()) {
                onAir++;
                boolean dataLost = lossy && random.nextInt(5) == 0;
                if (!dataLost) {
                    arrived.set((segment.sequence() - first) / SIZE);
                }
                if (dataLost || (lossy && random.nextInt(5) == 0)) {
                    losses++;
                } else {
                    acknowledged = arrived.nextClearBit(0);
                    host.receives(PEER.ack(1, first + acknowledged * SIZE));
                }
            }
        }
        assertThat(acknowledged).isEqualTo(SEGMENTS);
        assertThat(seconds).isLessThanOrEqualTo(5 * SEGMENTS / WINDOW + losses * 25);
        if (!lossy) {
            assertThat(onAir).isEqualTo(SEGMENTS);
        }
    }

    @Property(seed = "1", tries = 200)
    void theNewestAcknowledgementAndWindowAlwaysReachTheAir(@ForAll long seed) {
        Random random = new Random(seed);
        TrackedHost host = new TrackedHost();
        int sequence = random.nextInt();
        int acknowledgement = -random.nextInt(2000);
        for (int burst = 0; burst < 10; burst++) {
            int window = 0;
            for (int left = random.nextInt(6); left >= 0; left--) {
                acknowledgement += SIZE * random.nextInt(2);
                window = random.nextInt(2);
                int length = random.nextInt(4) == 0 ? SIZE : 0;
                host.sends(HOST.withWindow(window).data(sequence, acknowledgement, length));
                sequence += length;
            }
            assertThat(host.transmit())
                    .last()
                    .extracting(TCPSegment::end, TCPSegment::acknowledgement, TCPSegment::window)
                    .containsExactly(sequence, acknowledgement, window);
        }
    }

    @Property(seed = "1", tries = 200)
    void damagedPacketsThrowNothingAndEachIsSentOrCounted(@ForAll long seed) {
        Random random = new Random(seed);
        TrackedHost host = new TrackedHost();
        int packets = 100;
        for (int i = 0; i < packets; i++) {
            host.sends(damaged(HOST, random));
            host.receives(damaged(PEER, random));
            host.test.advance(Duration.ofSeconds(random.nextInt(3)));
        }
        host.tracker.close();
        long counted =
                host.test.drops().values().stream().mapToLong(Long::longValue).sum();
        assertThat(host.queue.size() + counted).isEqualTo(packets);
    }

    private static Message damaged(Packets end, Random random) {
        String options = "%02x%02x%04x%08x"
                .formatted(random.nextInt(9), random.nextInt(10), random.nextInt(0x10000), random.nextInt(4));
        Message packet = end.withOptions(random.nextBoolean() ? options : "")
                .withWindow(random.nextInt(0x10000))
                .segment(random.nextInt(32), random.nextInt(5), random.nextInt(5), random.nextInt(3));
        return switch (random.nextInt(6)) {
            case 0 -> packet.truncate(random.nextInt(packet.length()));
            case 1 -> packet.setU8(random.nextInt(packet.length()), random.nextInt(256));
            case 2 -> packet.setU8(random.nextBoolean() ? 0 : 32, random.nextInt(256));
            case 3 ->
                packet.setU8(0, random.nextInt(256))
                        .truncate(20 + random.nextInt(20))
                        .push(28)
                        .setU8(0, 0x45)
                        .setU8(9, 1)
                        .setU8(20, 3);
            default -> packet;
        };
    }
}
