package io.pixstack.sim.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.address.NoAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The smallest layer that a user could write, and how it is tested. */
class SmallestLayerTest {
    /** Puts a network number on each message, and drops messages that have another. */
    static final class NetworkNumber implements Filter {
        private final DropReason foreign;

        NetworkNumber(Context context) {
            foreign = context.forLayer("number").dropReason("foreign");
        }

        @Override
        public int overhead() {
            return 1;
        }

        @Override
        public void down(Message message, Consumer<Message> next) {
            next.accept(message.push(1).setU8(0, 42));
        }

        @Override
        public void up(Message message, Consumer<Message> next) {
            if (message.length() >= 1 && message.getU8(0) == 42) {
                next.accept(message.pop(1));
            } else {
                foreign.drop(message);
            }
        }
    }

    private final TestStack test = new TestStack();
    private final TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE);
    private final Protocol<NoAddress> layer = new NetworkNumber(test.context()).over(link);
    private final List<String> received = new ArrayList<>();
    private final Receiver<NoAddress> receiver = (from, message) -> received.add(message.toString());

    @Test
    void addsItsHeaderOnTheWayDown() {
        layer.xOpen(Participants.NONE).xPush(Message.of(new byte[] {1, 2}));

        assertThat(link.takeSent()).singleElement().satisfies(sent -> assertThat(sent.message())
                .hasToString("2a0102"));
    }

    @Test
    void removesItOnTheWayUpAndCountsStrangers() {
        layer.xOpenEnable(0, receiver);

        link.inject(Participants.NONE, Message.of(new byte[] {42, 7}));
        link.inject(Participants.NONE, Message.of(new byte[] {43, 8}));
        link.inject(Participants.NONE, Message.allocate(0));

        assertThat(received).containsExactly("07");
        assertThat(test.drops()).isEqualTo(Map.of("number.foreign", 2L));
    }

    @Test
    void layersAboveSeeWhatIsLeftOfTheLink() {
        link.answer(Controls.ARP_HARDWARE_TYPE, 3);

        assertThat(layer.xControl(Controls.MTU)).contains(1499);
        assertThat(layer.xOpen(Participants.NONE).xControl(Controls.MTU)).contains(1499);
        assertThat(layer.xControl(Controls.ARP_HARDWARE_TYPE)).contains(3);
        assertThat(layer.xControl(Controls.TIMING)).isEmpty();
    }

    @Test
    void eachReceiverGetsTheWholeMessageUntilItLeaves() {
        layer.xOpenEnable(0, (from, message) -> message.setU8(0, 0).pop(1));
        layer.xOpenEnable(0, receiver);
        link.inject(Participants.NONE, Message.of(new byte[] {42, 7}));
        layer.xOpenDisable(0, receiver);
        link.inject(Participants.NONE, Message.of(new byte[] {42, 8}));

        assertThat(received).containsExactly("07");
    }

    @Test
    void aMessageKeptPastTheCallIsCaught() {
        List<Message> kept = new ArrayList<>();
        layer.xOpenEnable(0, (from, message) -> kept.add(message));
        link.inject(Participants.NONE, Message.of(new byte[] {42, 7}));

        assertThatThrownBy(() -> kept.get(0).getU8(0)).hasMessageContaining("keep a copy()");
    }
}
