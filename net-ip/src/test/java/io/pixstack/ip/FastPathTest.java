package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.sim.VirtualTime;
import java.lang.management.ManagementFactory;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FastPathTest {
    private static final int PACKETS = 10_000;

    /** A link that keeps nothing of what it is given. */
    private static final class Sink extends AbstractProtocol<MAC> {
        int packets;

        Sink(boolean offloads) {
            super(MAC.TYPE);
            controls()
                    .answer(Controls.MTU, () -> 1500)
                    .answer(Controls.OFFLOADS, () -> offloads)
                    .answer(MAC.TYPE.localAddress(), () -> Router.OWN)
                    .answer(MAC.TYPE.broadcastAddress(), () -> MAC.BROADCAST)
                    .answer(MAC.TYPE.ipv4Neighbors(), () -> Map.of(Host.address("10.2.0.2"), Router.NEIGHBOR))
                    .handle(Controls.PROTOCOL_NUMBER, etherType -> etherType);
        }

        void receive(Participants<MAC> ends, Message packet) {
            receivers().xDemux(ends, packet);
        }

        @Override
        protected void push(Participants<MAC> participants, Message message) {
            packets++;
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 60000, 1400", "true, 1400, 0", "false, 1400, 0"})
    void forwardingAllocatesNothingUnlessItMustCut(boolean offloads, int length, int segmentSize) {
        Host host = new Host(new VirtualTime(), 1);
        Sink link = new Sink(offloads);
        host.add("wire", "10.2.0.1/24", link);
        Participants<MAC> ends = new Participants<>(Router.OWN, Router.NEIGHBOR, 0x0800);
        Message packet =
                Packets.packet("10.1.0.1", "10.2.0.2", 17, new byte[length]).setSegmentSize(segmentSize);
        Runnable forward =
                () -> link.receive(ends, Packets.sealed(packet.setU8(8, 64)).markChecksumUnfinished(20, 6));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        forward.run();

        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < PACKETS; i++) {
            forward.run();
        }
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;

        assertThat(link.packets).isEqualTo(1 + PACKETS);
        assertThat(allocated / PACKETS).isZero();
    }
}
