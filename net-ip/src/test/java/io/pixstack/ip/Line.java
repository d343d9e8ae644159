package io.pixstack.ip;

import io.pixstack.sim.VirtualTime;
import java.time.Duration;

/** Two hosts and the router between them. The far link has a small MTU. */
final class Line {
    final VirtualTime time = new VirtualTime();
    final Segment near = new Segment(time, 1500);
    final Segment far = new Segment(time, 256);
    final Host a = new Host(time, 1);
    final Host router = new Host(time, 2);
    final Host b = new Host(time, 3);

    Line() {
        near.attach(a, "lan", "10.1.0.1/24");
        near.attach(router, "near", "10.1.0.2/24");
        far.attach(router, "far", "10.2.0.1/24");
        far.attach(b, "lan", "10.2.0.2/24");
        a.route("0.0.0.0/0", "10.1.0.2");
        b.route("10.1.0.0/24", "10.2.0.1");
    }

    void settle() {
        time.advance(Duration.ofSeconds(10));
    }
}
