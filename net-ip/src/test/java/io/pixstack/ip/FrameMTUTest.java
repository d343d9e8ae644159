package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Participants;
import io.pixstack.api.StackInterface;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A slow mesh of eight hops that takes packets of 1500 bytes, and cuts them into frames of 186. */
class FrameMTUTest {
    private final Host host = new Host(new VirtualTime(), 1);
    private final TestLink<MAC> link = MAC.plainLink(Router.OWN)
            .answer(Controls.FRAME_MTU, 186)
            .answer(Controls.TIMING, new LinkTiming(1200, 54, Duration.ofMillis(400), Duration.ofMillis(300), 8));
    private final StackInterface mesh = host.add("mesh", "10.1.0.1/24", link);

    @Test
    void anErrorFitsOneFrame() {
        link.inject(
                new Participants<>(Router.OWN, Router.NEIGHBOR, 0x0800),
                Packets.packet("10.1.0.2", "10.1.0.1", Packets.EXPERIMENT, new byte[1400]));
        assertThat(Router.takePackets(link)).singleElement().matches(error -> error.length() == 186);
    }

    @Test
    void aFragmentIsAwaitedForAFewMinutes() {
        assertThat(Reassembler.timeout(host.ip.interfaces().require(mesh)))
                .isBetween(Duration.ofMinutes(5), Duration.ofMinutes(7));
    }

    @Test
    void aLongPingAllowsForItsOwnLengthButNotForLongRouteRequests() {
        long start = host.test.context().nanoTime();
        assertThat(host.run("ping 10.1.0.2 --count 1 --size 1400")).isFalse();
        assertThat(Duration.ofNanos(host.test.context().nanoTime() - start))
                .isBetween(Duration.ofMinutes(6), Duration.ofMinutes(8));
    }
}
