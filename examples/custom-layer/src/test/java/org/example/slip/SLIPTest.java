package org.example.slip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.node.lab.Lab;
import io.pixstack.sim.kit.StackContract;
import io.pixstack.sim.kit.TestStack;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class SLIPTest extends StackContract {
    private static final HostPort SERVER = HostPort.parse("127.0.0.1:7001");

    @Override
    protected Consumer<Message> assemble(NetworkStack stack, int side, Consumer<Message> received) {
        SLIP slip = new SLIP(stack.context().forInterface("line").forLayer("slip"), SERVER, 9600);
        stack.addInterface("line", null, List.of(slip));
        slip.xOpenEnable(0, (from, message) -> received.accept(message));
        return slip.xOpen(Participants.NONE)::xPush;
    }

    @Test
    void findsItsPlaceAgainAfterAFrameThatIsTooLong() {
        TestStack test = new TestStack();
        List<String> received = new ArrayList<>();
        assemble(test.stack(), 0, message -> received.add(message.toString()));

        for (Message bytes : List.of(Message.allocate(5000), hex("c001db"), hex("dc02c0"))) {
            test.devices().get(0).inject(Device.ONLY_PEER, bytes);
        }

        assertEquals(List.of("01c002"), received);
        assertEquals(1, test.count("slip.too-long"));
    }

    @Test
    void carriesIPInALabUntilTheLineIsCut() {
        try (Lab lab = Lab.load(Path.of("slip.yaml"))) {
            assertTrue(lab.run().passed());
            lab.cut("a", "b");
            assertFalse(lab.reaches("a", "b"));
        }
    }

    private static Message hex(String bytes) {
        return Message.of(HexFormat.of().parseHex(bytes));
    }
}
