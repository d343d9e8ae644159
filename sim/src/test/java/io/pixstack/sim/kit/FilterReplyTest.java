package io.pixstack.sim.kit;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Context;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** A filter answers the peer below it. */
class FilterReplyTest {
    private static final IPv4Address OWN = IPv4Address.parse("10.0.0.1");
    private static final IPv4Address B = IPv4Address.parse("10.0.0.2");
    private static final IPv4Address C = IPv4Address.parse("10.0.0.3");
    private static final int NUMBER = 7;
    private static final int DATA = 0xda;
    private static final int ACK = 0xac;

    private final TestStack test = new TestStack();
    private final TestLink<IPv4Address> link =
            new TestLink<>(IPv4Address.TYPE).answer(IPv4Address.TYPE.localAddress(), OWN);
    private final List<String> delivered = new ArrayList<>();

    /** Acknowledges each data frame with its first byte, at once or after a delay. */
    private record Acknowledging(Context context, Duration delay) implements Filter {
        @Override
        public int overhead() {
            return 1;
        }

        @Override
        public void down(Message message, Consumer<Message> next) {
            next.accept(message.push(1).setU8(0, DATA));
        }

        @Override
        public void up(Message message, Consumer<Message> next) {
            next.accept(message.pop(1));
        }

        @Override
        public void up(Participants<?> ends, Message message, Consumer<Message> next, Consumer<Message> reply) {
            if (message.getU8(0) == DATA) {
                Message ack = Message.allocate(2).setU8(0, ACK).setU8(1, message.getU8(1));
                if (delay.isZero()) {
                    reply.accept(ack);
                } else {
                    context.schedule(delay, () -> reply.accept(ack));
                }
                up(message, next);
            }
        }
    }

    @Test
    void anAnswerGoesToTheSenderAndNotThroughTheFilter() {
        start(Duration.ZERO);

        receive(OWN, B, 1);

        assertThat(sent()).containsExactly("10.0.0.1 > 10.0.0.2 7 ac01");
        assertThat(delivered).containsExactly("01");
    }

    @Test
    void aBroadcastIsAnsweredFromTheNodesOwnAddress() {
        start(Duration.ZERO);

        receive(IPv4Address.BROADCAST, B, 1);

        assertThat(sent()).containsExactly("10.0.0.1 > 10.0.0.2 7 ac01");
    }

    @Test
    void anAnswerFromATimerGoesToItsOwnSenderThoughAnotherHasSentSince() {
        start(Duration.ofSeconds(1));

        receive(OWN, B, 1);
        receive(OWN, C, 2);
        assertThat(sent()).isEmpty();
        test.advance(Duration.ofSeconds(1));

        assertThat(sent()).containsExactly("10.0.0.1 > 10.0.0.2 7 ac01", "10.0.0.1 > 10.0.0.3 7 ac02");
    }

    private void start(Duration delay) {
        new Acknowledging(test.context(), delay)
                .over(link)
                .xOpenEnable(NUMBER, (ends, message) -> delivered.add(message.toString()));
    }

    private void receive(IPv4Address to, IPv4Address from, int payload) {
        link.inject(
                new Participants<>(to, from, NUMBER),
                Message.allocate(2).setU8(0, DATA).setU8(1, payload));
    }

    private List<String> sent() {
        return link.takeSent().stream()
                .map(each -> each.participants().local() + " > "
                        + each.participants().remote() + " "
                        + each.participants().number() + " " + each.message())
                .toList();
    }
}
