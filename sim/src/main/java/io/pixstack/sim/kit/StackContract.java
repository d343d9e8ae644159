package io.pixstack.sim.kit;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.NoAddress;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/**
 * The JUnit tests that every layer must pass, for one that opens a device, has addresses or serves a whole node.
 * {@link LayerContract} is the shorter way for any other.
 *
 * <p>Two stacks talk for two minutes of virtual time, through a spell of loss and a spell without a carrier. Their
 * devices are joined back to back, in the order in which they were opened.
 */
public abstract class StackContract {
    protected StackContract() {}

    /**
     * Puts the layer in an empty stack, with whatever it needs around it. It is called many times.
     *
     * @param side 0 or 1, for choosing addresses
     * @param received is to be given what arrives from the other side
     * @return what sends a message to the other side
     */
    protected abstract Consumer<Message> assemble(NetworkStack stack, int side, Consumer<Message> received);

    /**
     * Corrects the lengths and checksums in a frame that was cut short, so that it gets past the layers below the one
     * under test. The frame is also tried as it was.
     */
    protected void mend(Message cutFrame) {}

    /** Returns whether the layer is meant to deliver some messages twice, as one that imitates a bad link is. */
    protected boolean duplicatesOnPurpose() {
        return false;
    }

    /** Returns a bottom layer that sends each message as one frame. Its MTU is 1500, and it reports each departure. */
    protected static Protocol<NoAddress> wire(Context context) {
        return new Wire(context);
    }

    /** Without this, a layer that nothing reaches would pass the other tests. */
    @Test
    public final void carriesMessagesBothWays() {
        StackPair pair = new StackPair(this, Loan::lend).finish();
        for (int side = 0; side < 2; side++) {
            if (!pair.hasReached(side)) {
                throw new AssertionError(
                        "no message reached side " + side + " as it was sent; its drops: " + pair.drops(side));
            }
        }
    }

    /** Each interface's top layer must carry a message as long as its MTU, within the MTU of the layer below. */
    @Test
    public final void carriesTheMTUThatItAnswers() {
        StackPair pair = new StackPair(this, Loan::lend);
        List<LinkProbe<?>> probes = pair.probeLinks();
        pair.finish().settle();
        probes.forEach(LinkProbe::checkMTU);
    }

    /** No message may have two reports, and each must have one if its interface's top layer promises feedback. */
    @Test
    public final void reportsEachMessageAsItPromises() {
        FeedbackCount feedback = new FeedbackCount();
        StackPair pair = new StackPair(this, Loan::lend).losingOneWay().marking(feedback::watch);
        List<LinkProbe<?>> probes = pair.probeLinks();
        pair.finish().settle();
        feedback.check(TransmitFeedback.Level.NONE);
        probes.forEach(LinkProbe::checkFeedback);
    }

    @Test
    public final void deliversNoMessageMoreThanOnce() {
        StackPair pair = new StackPair(this, Loan::lend).losingOneWay();
        pair.finish().settle();
        if (pair.mostDeliveries() > 1 && !duplicatesOnPurpose()) {
            throw new AssertionError("a message was delivered " + pair.mostDeliveries()
                    + " times; a layer that sends one again must number it, and drop the copies that arrive");
        }
    }

    @Test
    public final void keepsNoMessagePastTheCall() {
        WatchedLoans loans = new WatchedLoans();
        StackPair harsh = new StackPair(this, loans).finish();
        if (loans.anyIsHeld()) {
            throw new AssertionError("a message, or a view of one, was kept after the call; keep a copy() instead");
        }
        // A view that is kept for a moment throws nothing, but reads other bytes.
        StackPair gentle = new StackPair(this, (message, borrower) -> borrower.accept(message.copy())).finish();
        if (!harsh.transcript().equals(gentle.transcript())) {
            throw new AssertionError("the layer acts differently when buffers are reused after the call; keep a copy()"
                    + " instead of a view(), and take time and randomness from the context");
        }
    }

    @Test
    public final void leavesNothingRunningAfterClose() {
        for (int steps = 0; steps <= StackPair.STEPS; steps++) {
            new StackPair(this, Loan::lend).play(steps).closeAndCheck();
        }
    }

    @Test
    public final void survivesCutInput() {
        // Cuts that come first find the layer waiting for that frame, but may upset the exchange; those after do not.
        for (StackPair.Cuts cuts : List.of(StackPair.Cuts.AFTER, StackPair.Cuts.BEFORE)) {
            new StackPair(this, Loan::lend).cutting(cuts).finish();
        }
    }
}
