package io.pixstack.linkstate;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.config.Options;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SlowLinkTest {
    private static final Options HELLO = Options.NONE.with(OSPFProtocol.HELLO, Duration.ofMinutes(2));
    private static final int TYPE_OFFSET = 21;
    private static final int DESCRIPTION = 2;

    private final Network network = new Network(1);
    private final Network.Segment channel = network.join(OSPFNetwork.POINT_TO_MULTIPOINT, 1, 2);

    @BeforeEach
    void slowDown() {
        network.timing = new LinkTiming(1200, 20, Duration.ofMillis(400), Duration.ofMillis(300), 1);
        network.mtus.put(1, 256);
        network.mtus.put(2, 256);
    }

    @Test
    void theDefaultHelloDrawsAWarningAtOnceWithAValueThatFits() {
        network.start(1, Options.NONE);
        network.start(2, HELLO);

        assertThat(network.warnings(1)).singleElement().asString().contains("set 'hello' to 2m");
        assertThat(network.warnings(2)).isEmpty();
    }

    @Test
    void aNeighborWhoseHellosAreLostLivesWhileItsOtherPacketsAreHeard() {
        network.startAll(HELLO).run(300);
        network.lost = packet -> packet.from() == 2 && packet.datagram().getU8(TYPE_OFFSET) == 1;

        for (int minute = 0; minute < 20; minute++) {
            network.forge(2, channel, new OSPFPacket.Ack(List.of()));
            network.run(60);
        }

        assertThat(states()).containsExactly("full");
    }

    @Test
    void aSilentNeighborGetsOneMoreDeadIntervalOnAJammedChannel() {
        network.startAll(HELLO).run(300);
        channel.ports.get(1).answer(Controls.LOAD, new ChannelLoad(0.6, 0, 1));
        channel.cut = true;

        network.run(700);
        assertThat(states()).containsExactly("full");
        network.run(300);

        assertThat(states()).isEmpty();
    }

    @Test
    void anUnansweredDescriptionIsRepeatedEverMoreSeldom() {
        List<Long> sentAt = new ArrayList<>();
        network.lost = packet -> packet.datagram().getU8(TYPE_OFFSET) == DESCRIPTION
                && (packet.from() == 1 || sentAt.add(network.time.nanoTime()));

        network.startAll(HELLO).run(900);

        assertThat(sentAt.get(4) - sentAt.get(3)).isGreaterThan(4 * (sentAt.get(1) - sentAt.get(0)));
    }

    private List<String> states() {
        return network.show(1, OSPFProtocol.NEIGHBORS, 3);
    }
}
