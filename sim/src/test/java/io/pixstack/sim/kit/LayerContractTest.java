package io.pixstack.sim.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Context;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Protocol;
import io.pixstack.api.Timer;
import io.pixstack.api.address.NoAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** A sound layer passes the contract, and each mistake fails the test that is meant for it. */
class LayerContractTest extends LayerContract {
    /** Adds a byte, and sends a little later. */
    private static class Sound implements Filter {
        final Queue<Runnable> waiting = new ArrayDeque<>();
        final Timer timer;

        Sound(Context context) {
            timer = context.timer(() -> {
                waiting.forEach(Runnable::run);
                waiting.clear();
            });
        }

        Message keep(Message message) {
            return message.copy();
        }

        @Override
        public void down(Message message, Consumer<Message> next) {
            Message kept = keep(message);
            waiting.add(() -> next.accept(kept.push(1)));
            timer.start(Duration.ofMillis(20));
        }

        @Override
        public void up(Message message, Consumer<Message> next) {
            if (message.length() >= 1) {
                next.accept(message.pop(1));
            }
        }

        @Override
        public void close() {
            timer.cancel();
        }
    }

    @Override
    protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
        return new Sound(context).over(below);
    }

    @Test
    void catchesAMessageThatIsUsedAfterTheCall() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            Message keep(Message message) {
                return message;
            }
        });
        assertFails(contract::keepsNoMessagePastTheCall, "kept after the call");
    }

    @Test
    void catchesAViewThatIsUsedAfterTheCall() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            Message keep(Message message) {
                return message.view();
            }
        });
        assertFails(contract::keepsNoMessagePastTheCall, "instead of a view()");
    }

    @Test
    void catchesAReceivedMessageThatIsOnlyHeld() {
        List<Message> held = new ArrayList<>();
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            public void up(Message message, Consumer<Message> next) {
                held.add(message);
                super.up(message, next);
            }
        });
        assertFails(contract::keepsNoMessagePastTheCall, "kept after the call");
        assertThat(held).isNotEmpty();
    }

    @Test
    void catchesATimerThatRunsOnlyForAMoment() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            public void close() {}
        });
        assertFails(contract::leavesNothingRunningAfterClose, "a timer was left running");
    }

    @Test
    void catchesAMissingLengthCheck() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            public void up(Message message, Consumer<Message> next) {
                next.accept(message.pop(1));
            }
        });
        assertFails(contract::survivesCutInput, "cut from 2 bytes to 0");
    }

    @Test
    void catchesALayerThatDeliversNothing() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            public void up(Message message, Consumer<Message> next) {}
        });
        assertFails(contract::carriesMessagesBothWays, "no message reached side 0");
    }

    private static void assertFails(Runnable test, String words) {
        assertThatThrownBy(test::run).isInstanceOf(AssertionError.class).hasMessageContaining(words);
    }

    private static LayerContract contractOf(Function<Context, Filter> layer) {
        return new LayerContract() {
            @Override
            protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
                return layer.apply(context).over(below);
            }
        };
    }
}
