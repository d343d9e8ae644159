package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.sim.media.Loss;
import java.time.Duration;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Sends one station's frames, one at a time, by 802.11's distributed coordination function: back-off, RTS, CTS, data and
 * acknowledgement, with retries. It acts for the answering station too.
 */
final class FrameExchange implements Runnable {
    static final int LEAST_WINDOW = 31;

    private static final int MOST_WINDOW = 1023;
    private static final int SHORT_RETRY_LIMIT = 7;
    private static final int LONG_RETRY_LIMIT = 4;

    /** What happens at the next event. */
    private enum Step {
        IDLE,
        TURN,
        RTS_ENDS,
        CTS_STARTS,
        CTS_ENDS,
        DATA_STARTS,
        DATA_ENDS,
        ACK_STARTS,
        ACK_ENDS,
        NO_CTS,
        NO_ACK
    }

    private final WiFiPort port;
    private final Transceiver transceiver;
    private final DSSS times;
    private final RandomGenerator random;

    private Step step = Step.IDLE;
    private Message frame = Message.allocate(0);
    private WiFiPort peer;
    private long destination;
    private long dataTime;
    private boolean broadcast;
    private boolean announced;
    private boolean received;
    private boolean abandoned;
    private int window;
    private int shortTries;
    private int longTries;

    FrameExchange(WiFiPort port, Transceiver transceiver, DSSS times, RandomGenerator random) {
        this.port = port;
        this.peer = port;
        this.transceiver = transceiver;
        this.times = times;
        this.random = random;
    }

    boolean isIdle() {
        return step == Step.IDLE;
    }

    void start(Message next) {
        frame = next;
        destination = EthernetPort.destination(next);
        broadcast = port.isBroadcast(next);
        dataTime = times.data(next.length(), broadcast);
        announced = false;
        received = false;
        abandoned = false;
        window = LEAST_WINDOW;
        shortTries = 0;
        longTries = 0;
        backOff();
    }

    /** Gives up the frame, because the power is cut. A signal that is on the air is finished. */
    void abandon() {
        if (!isIdle() && !abandoned) {
            abandoned = true;
            frame.setFeedback(null);
            if (!received) {
                port.lost(frame, Loss.STOPPED);
            }
        }
    }

    @Override
    public void run() {
        long now = port.nanoTime();
        switch (step) {
            case TURN -> takeTurn(now);
            case RTS_ENDS ->
                awaitAnswer(port.footprint.finish(now, destination, afterRTS()), Step.CTS_STARTS, Step.NO_CTS);
            case CTS_STARTS -> startCTS(now);
            case CTS_ENDS -> endCTS(now);
            case DATA_STARTS -> startDataIfFree(now);
            case DATA_ENDS -> endData(now);
            case ACK_STARTS -> signal(peer, now, times.answer, Step.ACK_ENDS);
            case ACK_ENDS -> endAck(now);
            case NO_CTS -> retry(++shortTries < SHORT_RETRY_LIMIT);
            case NO_ACK -> retry(++longTries < (times.needsRTS(frame.length()) ? LONG_RETRY_LIMIT : SHORT_RETRY_LIMIT));
            case IDLE -> throw new IllegalStateException("an idle exchange has no events");
        }
    }

    private void backOff() {
        long now = port.nanoTime();
        transceiver.startBackOff(now, random.nextInt(window + 1));
        then(Step.TURN, transceiver.turn() - now);
    }

    private void takeTurn(long now) {
        if (now < transceiver.turn()) {
            then(Step.TURN, transceiver.turn() - now);
            return;
        }
        transceiver.endBackOff();
        if (abandoned || (!announced && port.discardIfWithdrawn(frame))) {
            end(null);
            return;
        }
        if (!announced) {
            announced = true;
            port.transmitted(frame, Duration.ZERO);
        }
        if (broadcast || !times.needsRTS(frame.length())) {
            signal(port, now, dataTime, Step.DATA_ENDS);
        } else {
            signal(port, now, times.rts, Step.RTS_ENDS);
        }
    }

    private void startCTS(long now) {
        if (peer.transceiver.isFree(now) && !peer.exchange.isUnderWay()) {
            signal(peer, now, times.answer, Step.CTS_ENDS);
            peer.transceiver.defer(now, now + times.answer + DSSS.SIFS + dataTime);
        } else {
            then(Step.NO_CTS, times.answer);
        }
    }

    private void endCTS(long now) {
        if (port.equals(peer.footprint.finish(now, port.address, afterRTS() - DSSS.SIFS - times.answer))) {
            shortTries = 0;
            then(Step.DATA_STARTS, DSSS.SIFS);
        } else {
            then(Step.NO_CTS, 0);
        }
    }

    /** The standard would send regardless; ns-2, which this medium is measured against, listens once more. */
    private void startDataIfFree(long now) {
        if (transceiver.isFree(now) && !abandoned) {
            signal(port, now, dataTime, Step.DATA_ENDS);
        } else {
            retry(true);
        }
    }

    private void endData(long now) {
        WiFiPort addressee = port.footprint.finish(now, destination, broadcast ? 0 : DSSS.SIFS + times.answer);
        // A repeat is known by its sequence number. It is acknowledged, and goes no further.
        port.deliver(frame, now - dataTime, addressee, received);
        received |= addressee != null;
        if (broadcast) {
            end(TransmitFeedback.Outcome.DEPARTED);
        } else {
            awaitAnswer(addressee, Step.ACK_STARTS, Step.NO_ACK);
        }
    }

    private void endAck(long now) {
        if (port.equals(peer.footprint.finish(now, port.address, 0))) {
            end(TransmitFeedback.Outcome.DELIVERED);
        } else {
            then(Step.NO_ACK, 0);
        }
    }

    private void awaitAnswer(@Nullable WiFiPort addressee, Step answer, Step timeout) {
        if (addressee == null) {
            then(timeout, DSSS.SIFS + times.answer);
        } else {
            peer = addressee;
            then(answer, DSSS.SIFS);
        }
    }

    private void retry(boolean allowed) {
        if (abandoned) {
            end(null);
        } else if (allowed) {
            window = Math.min(2 * window + 1, MOST_WINDOW);
            backOff();
        } else {
            if (!received) {
                port.lost(frame, Loss.UNREACHABLE);
            }
            end(TransmitFeedback.Outcome.UNREACHABLE);
        }
    }

    private void end(TransmitFeedback.@Nullable Outcome outcome) {
        TransmitFeedback feedback = frame.feedback();
        // The host hears first, so that it can withdraw its other frames for a neighbour that has gone.
        if (feedback != null && outcome != null) {
            feedback.report(outcome);
        }
        step = Step.IDLE;
        port.sendNext();
    }

    private boolean isUnderWay() {
        return step != Step.IDLE && step != Step.TURN;
    }

    private long afterRTS() {
        return 3 * DSSS.SIFS + 2 * times.answer + dataTime;
    }

    private void signal(WiFiPort sender, long now, long length, Step atEnd) {
        sender.footprint.radiate(now, now + length);
        sender.occupied(Duration.ofNanos(length));
        then(atEnd, length);
    }

    private void then(Step next, long delay) {
        step = next;
        port.after(Duration.ofNanos(delay), this);
    }
}
