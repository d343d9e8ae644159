package io.pixstack.ax25.internal.connected;

import static io.pixstack.ax25.internal.connected.LinkParameters.USUAL_FRAME;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.util.Durations;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.Addresses;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Plain AX.25 on the channel, straight to the peer or through digipeaters. */
final class PlainPath implements LinkPath {
    /** For the peer's computer, its serial line, and a TNC that is slower than ours. */
    private static final Duration MARGIN = Duration.ofSeconds(1);

    /** A tunnel may end at a radio of which nothing is known, so it gets the specification's 3 s. */
    private static final Duration MARGIN_IN_TUNNEL = Duration.ofSeconds(3);

    /** The wait for the channel has a long tail, so this many usual waits are allowed. */
    private static final int ACCESS_WAITS = 4;

    private static final Duration LONGEST_HOLD_BACK = Duration.ofMinutes(10);
    private static final int SHORT_BURST = 128;

    private static final int BURSTS_REMEMBERED = 4;
    private static final Duration JITTER = Duration.ofMillis(30);

    private final PlainChannel channel;
    private final LinkTiming timing;
    private final Addresses addresses;
    private final LinkKey key;
    private final int header;
    private long heardBefore;
    private long sentBefore;
    private boolean failed;
    private int peerBurst;

    /** The wait before the present claim, or null if there is no claim. */
    private @Nullable Timer holdBack;

    private long heardBeforeWait;
    private long waitedSince;
    private boolean countsIdleTime;
    private long lastBurstTime;
    private long datagramTimeBefore;

    PlainPath(PlainChannel channel, Addresses addresses) {
        this.channel = channel;
        this.addresses = addresses;
        key = new LinkKey(addresses.source(), addresses.destination());
        header = AX25Header.lengthWith(addresses.via().size()) + 1;
        timing = channel.timing.withHeader(header);
    }

    @Override
    public long send(LinkFrame frame, int modulus) {
        long leaves = channel.send(frame.write(addresses, modulus));
        sentBefore = channel.sentTime();
        // A call that has no answer yet shows no hidden station.
        if (frame.kind().isNumbered() || !frame.command()) {
            channel.contention.observe(key.local(), key.remote(), hidesPeer());
        }
        return leaves + digipeaters() * channel.bitsTime(frame.info().length());
    }

    @Override
    public boolean mayHaveArrived(long stamp) {
        return channel.context.nanoTime() - stamp >= 0;
    }

    @Override
    public void arrived(TransmitFeedback feedback) {
        channel.confirm(feedback);
    }

    @Override
    public boolean hidesPeer() {
        return digipeaters() > 0;
    }

    @Override
    public int claim(int waiting, Runnable whenRoom) {
        if (!channel.isHalfDuplex()) {
            return channel.burstLimit();
        }
        if (holdBack == null) {
            holdBack = channel.context.timer(() -> endHoldBack(whenRoom));
            // A line of text is not worth holding back, unless its link has just met trouble.
            Duration wait = waiting > SHORT_BURST || failed ? channel.contention.draw(key) : Duration.ZERO;
            heardBeforeWait = channel.heardTime();
            waitedSince = channel.context.nanoTime();
            countsIdleTime = !wait.isZero();
            wait = waiting > SHORT_BURST ? Durations.max(wait, pauseForDatagrams()) : wait;
            if (!wait.isZero()) {
                holdBack.start(wait);
            }
        }
        boolean mayGo = !holdBack.isRunning() && channel.turns.take(this, waiting <= SHORT_BURST, whenRoom);
        return mayGo ? channel.burstLimit() : 0;
    }

    @Override
    public void tried(boolean succeeded) {
        failed = !succeeded;
        if (succeeded) {
            channel.contention.succeeded();
        } else {
            channel.contention.failed(key);
        }
    }

    @Override
    public int overhead() {
        return timing.headerBytes();
    }

    @Override
    public int longestData() {
        return channel.longestFrame() - header;
    }

    @Override
    public boolean isCrowded() {
        return channel.contention.isCrowded(key);
    }

    @Override
    public long idleTime() {
        return channel.context.nanoTime() - channel.heardTime();
    }

    @Override
    public Duration longestPassage() {
        return timing.airtime(0)
                .plus(timing.access().multipliedBy(ACCESS_WAITS))
                .multipliedBy(1L + digipeaters());
    }

    /** A program that calls and hangs up without pause would otherwise fill the TNC. */
    @Override
    public void abandon() {
        channel.turns.rest(this, channel.turnaround().multipliedBy(2));
    }

    @Override
    public void release() {
        channel.turns.leave(this);
        if (holdBack != null) {
            holdBack.cancel();
            holdBack = null;
        }
    }

    /** Each digipeater repeats the whole burst. T1 stands still from the first frame that is heard of the answer. */
    @Override
    public Duration answerTime(int burstBytes) {
        Duration outward = timing.transit(burstBytes).multipliedBy(digipeaters());
        Duration back = timing.transit(Math.max(peerBurst, BRIEF_BURST * USUAL_FRAME))
                .multipliedBy(digipeaters())
                .plus(timing.transit(burstBytes == 0 ? 0 : USUAL_FRAME));
        return outward.plus(back)
                .plus(timing.access().multipliedBy(ACCESS_WAITS + digipeaters()))
                .plus(channel.isHalfDuplex() ? MARGIN : MARGIN_IN_TUNNEL);
    }

    @Override
    public void expect(int burstBytes) {
        peerBurst = burstBytes;
    }

    @Override
    public void departed(int burstBytes) {
        heardBefore = channel.heardTime();
        lastBurstTime = Math.max(
                burstBytes == 0 ? 0 : lastBurstTime, timing.transit(burstBytes).toNanos());
        Duration outward = timing.transit(burstBytes).multipliedBy(digipeaters());
        channel.turns.endAfter(this, outward.plus(channel.turnaround().multipliedBy(1L + digipeaters())));
    }

    @Override
    public Duration takeDelay() {
        long busy = channel.heardTime() - heardBefore + channel.sentTime() - sentBefore;
        heardBefore = channel.heardTime();
        sentBefore = channel.sentTime();
        return channel.isHalfDuplex() ? Duration.ofNanos(busy) : Duration.ZERO;
    }

    /** A sixteenth more is for stuffed bits. */
    @Override
    public Duration quietTime(int frameBytes) {
        return JITTER.plusNanos(channel.bitsTime(header + frameBytes) * 17 / 16);
    }

    @Override
    public LinkTiming timing() {
        return timing.withHops(1 + digipeaters());
    }

    @Override
    public Duration gatherTime() {
        return timing.keying().dividedBy(8);
    }

    @Override
    public String describe() {
        return addresses.via().isEmpty()
                ? "direct"
                : addresses.via().stream().map(Callsign::toString).collect(Collectors.joining(",", "via ", ""));
    }

    /** While IP or the mesh has traffic, they get half as much time as the link's last burst took, unless they have had it. */
    private Duration pauseForDatagrams() {
        long owed = lastBurstTime / 2 - (channel.datagramTime() - datagramTimeBefore);
        boolean wanted = channel.hasSeenDatagramWithin(BURSTS_REMEMBERED * lastBurstTime);
        datagramTimeBefore = channel.datagramTime();
        lastBurstTime = 0;
        return Duration.ofNanos(wanted ? Math.max(0, owed) : 0);
    }

    /** Only idle time counts. Otherwise all the waits that run out during a long burst would end together with it. */
    private void endHoldBack(Runnable whenRoom) {
        long busy = channel.heardTime() - heardBeforeWait;
        heardBeforeWait = channel.heardTime();
        if (countsIdleTime
                && busy > 0
                && holdBack != null
                && channel.context.nanoTime() - waitedSince < LONGEST_HOLD_BACK.toNanos()) {
            holdBack.start(Duration.ofNanos(busy));
        } else {
            whenRoom.run();
        }
    }

    private int digipeaters() {
        return addresses.via().size();
    }
}
