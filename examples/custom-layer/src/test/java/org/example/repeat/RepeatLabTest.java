package org.example.repeat;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Options;
import io.pixstack.ethernet.EthernetProtocol;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.lab.Lab;
import io.pixstack.sim.LinkQuality;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RepeatLabTest {
    @Test
    void moreCopiesMendALossyLink() {
        assertTrue(delivered(1) < 540);
        assertTrue(delivered(3) > 580);
    }

    private static long delivered(int copies) {
        try (Lab lab = Lab.builder()
                .node(node("a", "10.0.0.1/24", copies))
                .node(node("b", "10.0.0.2/24", copies))
                .link(LinkQuality.PERFECT.withLoss(0.2), "a", "b")
                .flow("a", "b", 64, Duration.ofSeconds(1))
                .duration(Duration.ofSeconds(600))
                .build()) {
            return lab.run().total().delivered();
        }
    }

    private static NodeSpec node(String name, String address, int copies) {
        return NodeSpec.builder(name)
                .addInterface("lan", InterfaceAddress.parse(address))
                .layer("ethernet", Options.NONE.with(EthernetProtocol.DEVICE, "eth0"))
                .layer("repeat", Options.NONE.with(RepeatProvider.COPIES, copies))
                .build();
    }
}
