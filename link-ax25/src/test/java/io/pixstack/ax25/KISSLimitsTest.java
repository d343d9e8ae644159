package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.TransmitFeedback;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random bursts, ordinary frames and confirmations, against a {@link StreamingTNC}. */
class KISSLimitsTest {
    private static final int TICK_MILLIS = 20;
    private static final int TICKS = 15_000;

    private static final class Reports implements TransmitFeedback {
        int count;

        @Override
        public void report(Outcome outcome) {
            count++;
        }
    }

    private final Random random = new Random();
    private final List<Reports> pushed = new ArrayList<>();
    private String lastPushed = "";

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("pixstack.seeds", 24));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theBufferAndMaxBurstHoldAndTheRoomIsAsPromised(int seed) {
        random.setSeed(seed);
        long airRate = seed % 2 == 0 ? 1200 : 9600;
        int buffer = List.of(512, 1024, 4096).get(seed % 3);
        Duration maxBurst =
                Duration.ofMillis(400).plusSeconds(random.nextInt(3, 20)).dividedBy(airRate == 1200 ? 1 : 4);
        KISSHost host = KISSHost.connected(KISSHost.OVER_TCP
                .with(KISSProtocol.AIR_RATE, airRate)
                .with(KISSProtocol.BUFFER, buffer)
                .with(KISSProtocol.MAX_BURST, maxBurst)
                .with(KISSProtocol.ACKMODE, seed % 4 >= 2));
        StreamingTNC tnc = new StreamingTNC(host, airRate, random);
        Reports toConfirm = null;
        int itsNumber = 0;

        for (int tick = 0; tick < TICKS; tick++) {
            host.run(TICK_MILLIS);
            tnc.run();
            if (toConfirm != null && tnc.framesSent >= itsNumber && !tnc.isKeyed() && random.nextInt(50) == 0) {
                host.kiss.xControl(Controls.CONFIRM_DEPARTURE.with(toConfirm));
                toConfirm = null;
                tnc.read();
            }
            int dice = random.nextInt(1000);
            if (dice < 4) {
                push(host, random.nextInt(20, 273), ChannelAccess.ORDINARY, random.nextInt(4) == 0);
            } else if (dice < 6) {
                // More than there may be room for, and stuffed as much as can be.
                IntStream.range(0, 4).forEach(i -> push(host, 272, ChannelAccess.BURST, true));
            } else if (dice < 20) {
                int frames = fillTheRoom(host);
                tnc.read();
                assertThat(frames == 0 || tnc.lastGiven.equals(lastPushed))
                        .as("the whole burst went at once")
                        .isTrue();
                if (frames > 0 && toConfirm == null) {
                    int lost = random.nextInt(frames);
                    toConfirm = pushed.get(pushed.size() - 1 - lost);
                    itsNumber = tnc.framesGiven - lost;
                }
            }
        }
        host.kiss.close();
        host.run(1);

        assertThat(tnc.framesSent).isGreaterThan(40);
        assertThat(tnc.mostBytes).isLessThanOrEqualTo(buffer);
        assertThat(Duration.ofNanos(tnc.longestKeyUp)).isLessThanOrEqualTo(maxBurst);
        assertThat(pushed).allMatch(reports -> reports.count == 1);
    }

    private int fillTheRoom(KISSHost host) {
        int frames = 0;
        for (int room = host.kiss.xControl(Controls.BURST_ROOM).orElseThrow(); room > 200; frames++) {
            int length = Math.min(272, room - 3);
            push(host, length, frames == 0 && random.nextBoolean() ? ChannelAccess.ANSWER : ChannelAccess.BURST, false);
            room -= length + 3;
        }
        return frames;
    }

    private void push(KISSHost host, int length, ChannelAccess access, boolean allOnes) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        if (allOnes) {
            Arrays.fill(bytes, (byte) 0xff);
        }
        Reports reports = new Reports();
        pushed.add(reports);
        lastPushed = Message.of(bytes).toString();
        host.push(Message.of(bytes)
                .setAccess(access)
                .setPriority(length < 80 ? Priority.LINK : Priority.DATA)
                .setFeedback(reports));
    }
}
