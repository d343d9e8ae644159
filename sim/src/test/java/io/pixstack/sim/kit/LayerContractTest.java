package io.pixstack.sim.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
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
        public int overhead() {
            return 1;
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

    @Test
    void catchesAHeaderThatTheMTULeavesOut() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            public int overhead() {
                return 0;
            }
        });

        assertFails(contract::carriesTheMTUThatItAnswers, "a frame of 1501 bytes");
    }

    @Test
    void catchesAnMTUThatTheLayerDoesNotCarry() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            Message keep(Message message) {
                return message.copy(0, Math.min(1000, message.length()));
            }
        });

        assertFails(contract::carriesTheMTUThatItAnswers, "is 1499, but no message of that length arrived");
    }

    @Test
    void catchesFeedbackThatIsLost() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            Message keep(Message message) {
                return Message.of(message.toBytes());
            }
        });

        assertFails(contract::reportsEachMessageAsItPromises, "had no feedback");
    }

    @Test
    void aLayerThatPromisesNoFeedbackOwesNone() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            Message keep(Message message) {
                return Message.of(message.toBytes());
            }

            @Override
            public void addControls(ControlTable controls) {
                controls.answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.NONE);
            }
        });

        assertThatCode(contract::reportsEachMessageAsItPromises).doesNotThrowAnyException();
    }

    @Test
    void catchesFeedbackThatIsLeftOnEveryFragment() {
        LayerContract contract = contractOf(context -> new Sound(context) {
            @Override
            public void down(Message message, Consumer<Message> next) {
                for (int at = 0; at < message.length(); at += 1000) {
                    super.down(message.copy(at, Math.min(1000, message.length() - at)), next);
                }
            }
        });

        assertFails(contract::reportsEachMessageAsItPromises, "1499 bytes had 2 reports");
    }

    @Test
    void catchesADuplicateThatOnlyALostAcknowledgementCauses() {
        LayerContract contract = contractOf(Resending::new);

        assertFails(contract::deliversNoMessageMoreThanOnce, "delivered 2 times");
    }

    /** Sends a message once more unless an empty frame acknowledges it, but does not number its messages. */
    private static final class Resending implements Filter {
        private final Context context;
        private final Queue<Timer> unacknowledged = new ArrayDeque<>();

        Resending(Context context) {
            this.context = context;
        }

        @Override
        public void down(Message message, Consumer<Message> next) {
            Message kept = message.copy();
            unacknowledged.add(context.schedule(Duration.ofSeconds(1), () -> {
                unacknowledged.remove();
                next.accept(kept);
            }));
            next.accept(message);
        }

        @Override
        public void up(Message message, Consumer<Message> next) {
            next.accept(message);
        }

        @Override
        public void up(Participants<?> ends, Message message, Consumer<Message> next, Consumer<Message> reply) {
            if (message.length() > 0) {
                reply.accept(Message.allocate(0));
                up(message, next);
            } else if (!unacknowledged.isEmpty()) {
                unacknowledged.remove().cancel();
            }
        }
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
