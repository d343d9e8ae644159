package io.pixstack.sim.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.sim.kit.ToyStreams.Bug;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A sound protocol passes the contract, with and without half-close, and each bug fails the test that is meant for it. */
class StreamContractTest {
    private abstract static class ToyContract extends StreamContract {
        private final boolean halfCloses;
        private final Bug bug;

        ToyContract(boolean halfCloses, Bug bug) {
            this.halfCloses = halfCloses;
            this.bug = bug;
        }

        @Override
        protected StreamProtocol<?> assemble(NetworkStack stack, int side) {
            return new ToyStreams(stack, side, halfCloses, bug);
        }
    }

    @Nested
    @SuppressWarnings("ClassCanBeStatic") // JUnit runs only inner classes with their outer one
    class WithHalfClose extends ToyContract {
        WithHalfClose() {
            super(true, Bug.NONE);
        }
    }

    @Nested
    @SuppressWarnings("ClassCanBeStatic")
    class WithoutHalfClose extends ToyContract {
        WithoutHalfClose() {
            super(false, Bug.NONE);
        }
    }

    record Planted(Bug bug, Consumer<StreamContract> test, String complaint) {
        @Override
        public String toString() {
            return bug.toString();
        }
    }

    static Stream<Planted> bugs() {
        return Stream.of(
                new Planted(Bug.NOT_OFFERED, StreamContract::isFoundByNameAndReadsItsEndpoints, "does not offer"),
                new Planted(
                        Bug.TAKES_REPEATS,
                        StreamContract::deliversEveryByteOnceAndInOrderThroughLoss,
                        "is not the one that was written"),
                new Planted(
                        Bug.SENDS_THE_END_ONCE, StreamContract::survivesTheLossOfAnyOneFrame, "both ends' last calls"),
                new Planted(
                        Bug.NEVER_WRITABLE,
                        StreamContract::aReaderThatStopsMakesTheWriterWait,
                        "both ends' last calls"),
                new Planted(
                        Bug.UNBOUNDED_OUTPUT, StreamContract::aReaderThatStopsMakesTheWriterWait, "should be bounded"),
                new Planted(
                        Bug.GIVES_UP_ON_A_STALLED_READER,
                        StreamContract::aReaderThatStopsMakesTheWriterWait,
                        "as long as the peer answers"),
                new Planted(Bug.READABLE_AGAIN, StreamContract::tellsOfEachArrivalOnce, "readable was called"),
                new Planted(Bug.SILENT_END, StreamContract::tellsOfEachArrivalOnce, "to tell of the end"),
                new Planted(
                        Bug.END_OVERTAKES_DATA,
                        StreamContract::deliversWhatWasWrittenBeforeItOpened,
                        "should be told closed"),
                new Planted(
                        Bug.NEVER_DELIVERED, StreamContract::shutdownEndsOneDirectionOrBoth, "to be told delivered"),
                new Planted(
                        Bug.CLOSED_BEFORE_THE_END_IS_READ,
                        StreamContract::tellsOfEachArrivalOnce,
                        "before it had read to the END"),
                new Planted(
                        Bug.CLOSED_DESPITE_LOST_BYTES,
                        StreamContract::bytesThatComeAfterACloseReset,
                        "should fail with RESET"),
                new Planted(
                        Bug.WRITES_AFTER_SHUTDOWN,
                        StreamContract::refusesAWriteAfterTheOutputHasEnded,
                        "must throw IllegalStateException"),
                new Planted(
                        Bug.DISCARDS_UNREAD,
                        StreamContract::closingWithUnreadBytesResets,
                        "the last call of the client"),
                new Planted(Bug.DISCARDS_LATE, StreamContract::bytesThatComeAfterACloseReset, "should fail with RESET"),
                new Planted(
                        Bug.FAILURE_READS_AS_END,
                        StreamContract::aResetFailsThePeerWhichCanStillReadWhatArrived,
                        "should not read as the END"),
                new Planted(
                        Bug.FAILURE_DISCARDS_INPUT,
                        StreamContract::aResetFailsThePeerWhichCanStillReadWhatArrived,
                        "should still be read"),
                new Planted(
                        Bug.FAILURE_HIDES_THE_END,
                        StreamContract::whatIsDeliveredCanBeReadToTheEndAfterTheWriterStops,
                        "and the END"),
                new Planted(
                        Bug.FAILURE_FORGETS_OUTPUT,
                        StreamContract::givesUpOnAPeerThatVanishes,
                        "should stay unacknowledged"),
                new Planted(
                        Bug.FAILURE_NAMES_NOBODY,
                        StreamContract::isRefusedWhereNothingListens,
                        "does not name the peer"),
                new Planted(
                        Bug.SILENT_RESET,
                        StreamContract::aResetFailsThePeerWhichCanStillReadWhatArrived,
                        "the last call of the server"),
                new Planted(
                        Bug.CALLS_AFTER_RESET, StreamContract::aHandlerMayResetFromInsideAnyCall, "after it had reset"),
                new Planted(Bug.CALLS_FROM_INSIDE, StreamContract::closingWithUnreadBytesResets, "from inside close()"),
                new Planted(
                        Bug.TWO_LAST_CALLS,
                        StreamContract::closingTheStackFailsItsStreamsAndLeavesNoTimer,
                        "after its last call"),
                new Planted(
                        Bug.SILENT_REFUSAL, StreamContract::isRefusedWhereNothingListens, "should fail with REFUSED"),
                new Planted(
                        Bug.LISTENS_AFTER_CLOSE,
                        StreamContract::aClosedListenerRefusesButItsStreamsGoOn,
                        "the last call of the client"),
                new Planted(
                        Bug.SECOND_REPLACES_FIRST,
                        StreamContract::aSecondConnectionWorksOrFailsAndLeavesTheFirstAlone,
                        "the first connection"),
                new Planted(
                        Bug.TRIES_FOR_EVER, StreamContract::givesUpOnAPeerThatVanishes, "the last call of the client"),
                new Planted(
                        Bug.IGNORES_STRANGERS,
                        StreamContract::failsWhenThePeerHasForgottenIt,
                        "should fail with RESET"),
                new Planted(
                        Bug.POSTS_STOPPED,
                        StreamContract::closingTheStackFailsItsStreamsAndLeavesNoTimer,
                        "from inside the stack's close()"),
                new Planted(
                        Bug.LEAVES_A_TIMER, StreamContract::aStreamThatHasEndedLeavesNoTimer, "leaves a timer running"),
                new Planted(Bug.FALSE_WINDOW_LIMIT, StreamContract::itsControlsDoWhatTheySay, "LIMIT_WINDOW"));
    }

    @ParameterizedTest
    @MethodSource("bugs")
    void catchesABug(Planted planted) {
        // This bug needs a peer's end to cut the output short.
        boolean halfCloses = planted.bug() != Bug.CLOSED_DESPITE_LOST_BYTES;
        StreamContract contract = new ToyContract(halfCloses, planted.bug()) {};
        assertThatThrownBy(() -> planted.test().accept(contract))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(planted.complaint());
    }

    @Test
    void everyBugIsTried() {
        assertThat(Stream.concat(Stream.of(Bug.NONE), bugs().map(Planted::bug))).containsExactly(Bug.values());
    }
}
