package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Participants;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A shared link that uses ARP. */
final class Segment {
    final List<TestLink.Sent<MAC>> frames = new ArrayList<>();
    Predicate<TestLink.Sent<MAC>> loses = frame -> false;
    Duration delay = Duration.ofMillis(1);
    LinkTiming timing = LinkTiming.FAST_WIRE;

    private final Map<MAC, TestLink<MAC>> stations = new LinkedHashMap<>();
    private final VirtualTime time;
    private final int mtu;

    Segment(VirtualTime time, int mtu) {
        this.time = time;
        this.mtu = mtu;
    }

    TestLink<MAC> attach(Host host, String name, String address) {
        MAC own = new MAC(0xa1 + stations.size());
        TestLink<MAC> link = MAC.ethernet(own)
                .answer(Controls.MTU, mtu)
                .answer(Controls.TIMING, timing)
                .onPush(this::carry);
        stations.put(own, link);
        host.add(name, address, link);
        return link;
    }

    private void carry(TestLink.Sent<MAC> frame) {
        assertThat(frame.message().length()).isLessThanOrEqualTo(mtu);
        frames.add(frame);
        MAC from = frame.participants().local();
        MAC to = frame.participants().remote();
        if (loses.test(frame)) {
            return;
        }
        stations.forEach((station, link) -> {
            if (!station.equals(from) && (station.equals(to) || to.equals(MAC.BROADCAST))) {
                Participants<MAC> ends =
                        new Participants<>(to, from, frame.participants().number());
                time.schedule(delay, () -> link.inject(ends, frame.message()));
            }
        });
    }
}
