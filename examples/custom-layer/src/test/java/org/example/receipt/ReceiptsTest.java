package org.example.receipt;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.sim.kit.LayerContract;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReceiptsTest extends LayerContract {
    @Override
    protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
        return new Receipts(context).over(below);
    }

    @Test
    void answersDataButNotAReceipt() {
        TestStack test = new TestStack();
        TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE);
        create(test.context().forLayer("receipts"), link, 0).xOpenEnable(0, (from, message) -> {});

        link.inject(Participants.NONE, Message.of(new byte[] {0, 42}));
        List<TestLink.Sent<NoAddress>> answers = link.takeSent();
        assertEquals(1, answers.size());

        link.inject(Participants.NONE, answers.get(0).message());
        assertEquals(1, test.count("receipts.confirmed"));
        assertEquals(List.of(), link.takeSent());
    }
}
