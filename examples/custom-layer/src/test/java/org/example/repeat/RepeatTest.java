package org.example.repeat;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.sim.kit.LayerContract;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RepeatTest extends LayerContract {
    @Override
    protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
        return new Repeat(context, 3).over(below);
    }

    @Test
    void sendsThriceAndDeliversOnce() {
        TestStack test = new TestStack();
        TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE);
        Protocol<NoAddress> layer = create(test.context().forLayer("repeat"), link, 0);
        List<String> received = new ArrayList<>();
        layer.xOpenEnable(0, (from, message) -> received.add(message.toString()));

        layer.xOpen(Participants.NONE).xPush(Message.of(new byte[] {1, 2}));
        test.advance(Duration.ofSeconds(1));
        link.takeSent().forEach(sent -> link.inject(Participants.NONE, sent.message()));

        assertEquals(List.of("0102"), received);
        assertEquals(2, test.count("repeat.duplicate"));
    }
}
