package io.pixstack.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.BackPressure;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.address.NoAddress;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BackPressureTest {
    private final TestStack test = new TestStack();
    private final BackPressure backPressure = new BackPressure(test.context());
    private final Queue queue = new Queue();
    private final Session session = queue.xOpen(Participants.NONE);
    private final List<Integer> woken = new ArrayList<>();

    @Test
    void aLayerThatKnowsNothingOfItIsAlwaysWritable() {
        Session plain = new TestLink<>(NoAddress.TYPE).xOpen(Participants.NONE);

        assertThat(plain.isWritable()).isTrue();
        assertThat(plain.whenWritable(() -> woken.add(1))).isFalse();
    }

    @Test
    void aTaskIsNotTakenWhileThereIsRoom() {
        assertThat(session.isWritable()).isTrue();
        assertThat(session.whenWritable(() -> woken.add(1))).isFalse();
        release();

        assertThat(woken).isEmpty();
    }

    @Test
    void tasksRunOnceAndInOrderAsEventsOfTheirOwnWhenTheirQueueHasRoom() {
        Session other = new Queue().xOpen(Participants.NONE);
        session.xPush(Message.allocate(1));
        other.xPush(Message.allocate(1));
        assertThat(session.isWritable()).isFalse();
        assertThat(session.whenWritable(() -> woken.add(1))).isTrue();
        other.whenWritable(() -> woken.add(2));
        session.whenWritable(() -> woken.add(3));
        release();
        queue.full = false;
        backPressure.release();
        assertThat(woken).isEmpty();
        release();
        release();

        assertThat(woken).containsExactly(1, 3);
    }

    @Test
    void beyondItsBoundTheOldestAreWokenEarlyAndNoneIsForgotten() {
        session.xPush(Message.allocate(1));
        IntStream.range(0, 1030).forEach(task -> session.whenWritable(() -> woken.add(task)));
        release();
        assertThat(woken).containsExactly(0, 1, 2, 3, 4, 5);
        queue.full = false;
        release();

        assertThat(woken).isEqualTo(IntStream.range(0, 1030).boxed().toList());
    }

    private void release() {
        backPressure.release();
        test.advance(Duration.ZERO);
    }

    /** One message fills it. */
    private final class Queue extends AbstractProtocol<NoAddress> {
        boolean full;

        Queue() {
            super(NoAddress.TYPE);
            backPressure.expose(controls(), () -> !full);
        }

        @Override
        protected void push(Participants<NoAddress> participants, Message message) {
            full = true;
        }
    }
}
