package io.pixstack.dsr;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The packets on their way to one next hop. They go in rounds: a burst, then a wait for its acknowledgements. What is
 * not acknowledged goes again in the next round, and too many rounds with no answer at all mean a broken link.
 */
final class Neighbor<A extends Address> {
    /** On a contended channel. A burst shares one key-up, but a long one loses more to each collision. */
    private static final int BURST_PACKETS = 4;

    private static final Duration BURST_TIME = Duration.ofSeconds(1);

    private static final int CLEAN_RUN = 10;

    private final Station<A> station;
    private final Context context;
    private final Settings settings;
    private final A address;
    private final BiConsumer<A, List<DSRPacket<A>>> onBreak;
    private final Timer ackTimer;
    private final Timer pause;
    private final Counter retransmissions;
    private final Counter passiveAcks;
    private RoundTrip roundTrip = new RoundTrip();
    private final List<Attempt> round = new ArrayList<>();
    private final Map<DSRPacket<A>, Integer> timesSent = new HashMap<>();

    /** Where tries often fail, asking outright is cheaper: the answer and the onward packet are two chances to hear. */
    private int untilPassive;

    private int failedRounds;
    /** Those of the failed rounds in which the neighbour was not heard at all. */
    private int silentRounds;

    private boolean heard;
    private boolean answered;
    private boolean departed;
    /** Whether the packets last sent have all left, at {@link #departedAt}. */
    private boolean timed;

    private long departedAt;
    private @Nullable Long confirmedAt;
    private Duration burstTime = Duration.ZERO;
    /** How long the packets of this round will keep the stations beyond this neighbour busy. */
    private Duration onwardTime = Duration.ZERO;

    Neighbor(Station<A> station, A address, BiConsumer<A, List<DSRPacket<A>>> onBreak) {
        this.station = station;
        this.context = station.context;
        this.settings = station.settings;
        this.address = address;
        this.onBreak = onBreak;
        this.ackTimer = context.timer(this::timedOut);
        this.pause = context.timer(this::startRound);
        this.passiveAcks = context.counter("passive-acks");
        this.retransmissions = context.counter("retransmissions");
    }

    /** Returns whether it answered so lately that a packet need not ask again. */
    boolean isConfirmed() {
        return confirmedAt != null
                && context.nanoTime() - confirmedAt
                        < settings.get(DSROptions.MAINT_HOLDOFF_TIME).toNanos();
    }

    /** Sends a packet that has just been put in the retransmission buffer, now or in its turn. */
    void buffered(DSRPacket<A> packet) {
        packet.bufferedAt = context.nanoTime();
        if (!settings.isContended()
                || (!pause.isRunning() && !departed && waiting().size() == round.size() + 1 && fitsInRound(packet))) {
            attempt(packet);
        }
    }

    /** Takes a packet out of the buffer, and stops waiting for its acknowledgement. */
    void withdraw(DSRPacket<A> packet) {
        release(packet);
        if (round.removeIf(attempt -> attempt.packet.equals(packet))) {
            if (round.isEmpty()) {
                endRound(settings.isContended() ? onwardTime : Duration.ZERO);
            } else {
                startAckTimerIfAllLeft();
            }
        }
    }

    void acknowledged(int identification) {
        for (DSRPacket<A> packet : waiting()) {
            if (packet.ackId == identification) {
                // Karn's rule: the answer to a repeated packet cannot be timed.
                if (timed && timesSent.getOrDefault(packet, 0) == 1) {
                    roundTrip.add(context.nanoTime() - departedAt);
                }
                confirm(packet);
            }
        }
    }

    /** Learns that the neighbour is alive, and takes a packet of ours that it is passing on as acknowledged. */
    void heard(DSRPacket<A> overheard) {
        heard = true;
        for (DSRPacket<A> packet : waiting()) {
            if (timesSent.containsKey(packet) && overheard.isOnwardCopyOf(packet)) {
                passiveAcks.increment();
                confirm(packet);
            }
        }
    }

    boolean isIdle() {
        return round.isEmpty() && !pause.isRunning();
    }

    void close() {
        ackTimer.cancel();
        pause.cancel();
        round.clear();
        takeAll().forEach(packet -> station.drops.closed.drop(packet.payload));
    }

    private void confirm(DSRPacket<A> packet) {
        confirmedAt = context.nanoTime();
        failedRounds = 0;
        silentRounds = 0;
        answered = true;
        untilPassive = Math.max(0, untilPassive - 1);
        heard = false;
        station.knowledge.observed(address, true);
        withdraw(packet);
    }

    private void startRound() {
        long oldest = context.nanoTime()
                - settings.get(DSROptions.SEND_BUFFER_TIMEOUT).toNanos();
        for (DSRPacket<A> packet : waiting()) {
            if (packet.bufferedAt - oldest < 0 && !timesSent.containsKey(packet)) {
                release(packet);
                station.giveUp(packet, station.drops.stale);
            } else if (!settings.isContended() || fitsInRound(packet)) {
                attempt(packet);
            } else {
                break;
            }
        }
    }

    private boolean fitsInRound(DSRPacket<A> packet) {
        return round.isEmpty()
                || (failedRounds == 0
                        && round.size() < BURST_PACKETS
                        && burstTime
                                        .plus(settings.bitTime(station.length(packet)))
                                        .compareTo(BURST_TIME)
                                <= 0);
    }

    private void attempt(DSRPacket<A> packet) {
        int tries = timesSent.merge(packet, 1, Integer::sum);
        if (tries > 1) {
            retransmissions.increment();
        }
        // The cheapest kind that the link allows; and the last try always asks outright (section 8.3).
        int passiveTries =
                Math.min(settings.get(DSROptions.TRY_PASSIVE_ACKS), settings.get(DSROptions.MAX_MAINT_REXMT));
        boolean passive = settings.usesPassiveAcks()
                && packet.hopsLeft() > 1
                && tries <= passiveTries
                && failedRounds < passiveTries
                && (tries > 1 || untilPassive == 0);
        packet.ackRequest =
                passive || (settings.usesLinkAcks() && tries == 1) ? DSRPacket.NO_ACK_REQUEST : packet.ackId;
        Attempt attempt = new Attempt(packet, passive);
        round.add(attempt);
        timed = false;
        // A link that acknowledges says when it has given up, so there is no wait to work out.
        if (packet.ackRequest != DSRPacket.NO_ACK_REQUEST || passive) {
            burstTime = burstTime.plus(settings.bitTime(station.length(packet)));
            onwardTime =
                    onwardTime.plus(settings.onwardTime(station.length(packet), packet.hopsLeft(), round.size() == 1));
        }
        station.transmit(packet, attempt);
        if (station.carrier.feedback() == TransmitFeedback.Level.NONE) {
            context.post(() -> attempt.report(TransmitFeedback.Outcome.DEPARTED));
        }
    }

    private void startAckTimerIfAllLeft() {
        if (!ackTimer.isRunning() && round.stream().allMatch(attempt -> attempt.outcome != null)) {
            departedAt = context.nanoTime();
            timed = true;
            // A TNC may send the packets on before it sends their acknowledgements.
            Duration answer = round.stream().anyMatch(attempt -> attempt.passive)
                    ? settings.get(DSROptions.PASSIVE_ACK_TIMEOUT)
                    : settings.leastAckTimeout();
            Duration least = answer.plus(burstTime).plus(settings.airtimeOfAcks(round.size() - 1));
            ackTimer.start(roundTrip.timeout(least));
        }
    }

    private void timedOut() {
        int most = settings.get(DSROptions.MAX_MAINT_REXMT);
        boolean reachedTheLink =
                round.stream().anyMatch(attempt -> attempt.outcome != TransmitFeedback.Outcome.DROPPED);
        if (!answered && reachedTheLink) {
            failedRounds++;
            untilPassive = CLEAN_RUN;
            station.knowledge.observed(address, false);
            // On a contended channel the random pause does this job.
            if (!settings.isContended()) {
                roundTrip.backOff();
            }
            silentRounds = heard && settings.isContended() ? 0 : silentRounds + 1;
        }
        heard = false;
        if (silentRounds > most || failedRounds > 2 * most) {
            broke();
            return;
        }
        int longest = 0;
        for (Attempt attempt : round) {
            longest = Math.max(longest, station.length(attempt.packet));
            // The neighbour answers other packets but never this one, or the link will not take it.
            if (timesSent.getOrDefault(attempt.packet, 0) > 2 * most + 1) {
                release(attempt.packet);
                station.giveUp(attempt.packet, station.drops.unacknowledged);
            }
        }
        endRound(settings.isContended() ? backOff(longest) : Duration.ZERO);
    }

    /** Two hidden stations that collided will do so again unless their waits differ by more than a frame. */
    private Duration backOff(int bytes) {
        return Durations.upTo(settings.hopTime(bytes).multipliedBy(Math.min(3 + failedRounds, 8)), context.random());
    }

    private void broke() {
        List<DSRPacket<A>> stranded = takeAll();
        failedRounds = 0;
        silentRounds = 0;
        confirmedAt = null;
        roundTrip = new RoundTrip();
        endRound(Duration.ZERO);
        onBreak.accept(address, stranded);
    }

    private void endRound(Duration wait) {
        ackTimer.cancel();
        round.clear();
        answered = false;
        departed = false;
        burstTime = Duration.ZERO;
        onwardTime = Duration.ZERO;
        if (wait.isZero()) {
            startRound();
        } else {
            pause.start(wait);
        }
    }

    private List<DSRPacket<A>> waiting() {
        List<DSRPacket<A>> mine = new ArrayList<>();
        for (DSRPacket<A> packet : station.retransmissionBuffer.packets()) {
            if (packet.nextHop().equals(address)) {
                mine.add(packet);
            }
        }
        return mine;
    }

    private List<DSRPacket<A>> takeAll() {
        List<DSRPacket<A>> packets = waiting();
        packets.forEach(this::release);
        return packets;
    }

    private void release(DSRPacket<A> packet) {
        station.retransmissionBuffer.remove(packet);
        timesSent.remove(packet);
    }

    /** One transmission of one packet. */
    private final class Attempt implements TransmitFeedback {
        final DSRPacket<A> packet;
        final boolean passive;

        @Nullable
        Outcome outcome;

        Attempt(DSRPacket<A> packet, boolean passive) {
            this.packet = packet;
            this.passive = passive;
        }

        @Override
        public boolean isWithdrawn() {
            return !round.contains(this);
        }

        @Override
        public void report(Outcome reported) {
            if (isWithdrawn() || outcome != null) {
                return;
            }
            if (reported == Outcome.DELIVERED) {
                confirm(packet);
            } else if (reported == Outcome.UNREACHABLE) {
                station.knowledge.observed(address, false);
                broke();
            } else {
                outcome = reported;
                departed = true;
                startAckTimerIfAllLeft();
            }
        }
    }
}
