package io.pixstack.sim.internal.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pixstack.api.Message;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A KISS TNC with a radio on one of its ports. */
final class RadioPort extends Port {
    private static final int LINKTYPE_AX25 = 3;
    private static final int TAG_LENGTH = 2;
    private static final int CALLSIGN_LETTERS = 6;
    private static final long CARRIER_POLL_NANOS = 10_000_000;
    private static final long PATIENCE_NANOS = 60_000_000_000L;

    private final DeviceSpec.TNC tnc;
    private final RandomGenerator random;
    private final KISSStream stream = new KISSStream(this::takeFrame);
    private final TNCBuffer buffer = new TNCBuffer();
    private final Antenna antenna;
    private TNCSettings settings = new TNCSettings();

    /** Whether it is waiting for the channel or sending. */
    private boolean active;

    private long waitedNanos;

    RadioPort(
            String node,
            String interfaceName,
            DeviceSpec.TNC tnc,
            VirtualTime time,
            MediumObserver observer,
            RandomGenerator random) {
        super(node, interfaceName, tnc, time, observer);
        this.tnc = tnc;
        this.random = random;
        this.antenna = new Antenna(tnc.airRate());
    }

    @Override
    public String medium() {
        return "radio";
    }

    @Override
    public int captureLinkType() {
        return LINKTYPE_AX25;
    }

    /** Every frame on a radio is heard by all, so this goes by the two customary addresses. */
    @Override
    public boolean isBroadcast(Message frame) {
        StringBuilder destination = new StringBuilder();
        for (int i = 0; i < Math.min(CALLSIGN_LETTERS, frame.length()); i++) {
            destination.append((char) (frame.getU8(i) >> 1));
        }
        return List.of("CQ", "QST").contains(destination.toString().strip());
    }

    @Override
    void fromHost(int peer, Message data) {
        stream.accept(data);
    }

    @Override
    void reset() {
        stream.reset();
        settings = new TNCSettings();
        while (!buffer.isEmpty()) {
            observer.lost(this, buffer.remove().frame(), Loss.STOPPED);
        }
    }

    private void takeFrame(int port, int command, Message contents, boolean whole) {
        switch (command) {
            case KISSStream.DATA -> takeData(port, contents, null, whole);
            case KISSStream.ACKMODE -> {
                if (contents.length() > TAG_LENGTH) {
                    Message tag = Message.of(contents.getBytes(0, TAG_LENGTH));
                    takeData(port, contents.pop(TAG_LENGTH), tag, whole);
                }
            }
            case KISSStream.SET_HARDWARE -> answerQuery(port, new String(contents.toBytes(), ISO_8859_1));
            default -> {
                if (port == tnc.port()) {
                    settings.apply(command, contents.getU8(0));
                }
            }
        }
    }

    /** Dire Wolf has these two queries, and ignores what follows the colon. A frame stops counting at its key-up. */
    private void answerQuery(int port, String query) {
        if (query.startsWith("TNC:")) {
            answer(port, "DIREWOLF 1.6");
        } else if (query.startsWith("TXBUF:")) {
            answer(port, "TXBUF:" + (port == tnc.port() ? buffer.bytes() : 0));
        }
    }

    private void answer(int port, String text) {
        Message contents = Message.of(text.getBytes(ISO_8859_1));
        after(0, () -> showHost(KISSStream.wrap(port, KISSStream.SET_HARDWARE, contents)));
    }

    private void takeData(int port, Message contents, @Nullable Message tag, boolean whole) {
        if (port != tnc.port()) {
            observer.lost(this, contents, Loss.WRONG_PORT);
        } else if (!whole) {
            observer.lost(this, contents, Loss.TOO_LONG);
        } else if (!buffer.offer(contents, tag)) {
            observer.lost(this, contents, Loss.BUFFER_FULL);
        } else if (!active) {
            active = true;
            after(0, this::startAccess);
        }
    }

    private void startAccess() {
        waitedNanos = 0;
        contend(false);
    }

    /** Takes one step of p-persistent access: on a clear channel wait a slot, then draw. */
    private void contend(boolean slotHasPassed) {
        long busy = antenna.busyNanos(time.nanoTime());
        if (buffer.isEmpty()) {
            active = false;
        } else if (settings.fullDuplex) {
            keyUp();
        } else if (busy > 0) {
            awaitClearChannel(busy);
        } else if (buffer.hasRepeated() || (slotHasPassed && random.nextInt(256) <= settings.persist)) {
            keyUp();
        } else {
            after(settings.slotNanos, () -> contend(true));
        }
    }

    private void awaitClearChannel(long busyNanos) {
        if (waitedNanos >= PATIENCE_NANOS) {
            observer.lost(this, buffer.remove().frame(), Loss.CHANNEL_BUSY);
            after(0, this::startAccess);
            return;
        }
        // Stations poll out of step with each other, so each notices the silence at a moment of its own.
        long wait = Math.min(busyNanos + random.nextLong(CARRIER_POLL_NANOS), PATIENCE_NANOS - waitedNanos);
        waitedNanos += wait;
        after(wait, () -> contend(false));
    }

    private void keyUp() {
        Burst burst = new Burst(buffer, settings, tnc.airRate());
        long now = time.nanoTime();
        if (!settings.fullDuplex) {
            antenna.deafen(now, now + burst.length);
        }
        List<Reach> ways = waysAt(now);
        for (int i = 0; i < burst.frames.size(); i++) {
            Burst.Frame frame = burst.frames.get(i);
            long airtime = burst.airtime(i);
            after(frame.start, () -> announce(frame.contents, airtime, ways));
            Message tag = frame.tag;
            if (tag != null) {
                after(frame.end, () -> showHost(KISSStream.wrap(tnc.port(), KISSStream.ACKMODE, tag)));
            }
        }
        for (Reach reach : ways) {
            ((RadioPort) reach.receiver).hear(burst, reach);
        }
        after(burst.length, this::startAccess);
    }

    private List<Reach> waysAt(long now) {
        if (field == null) {
            return reaches;
        }
        List<Reach> ways = new ArrayList<>();
        field.visitAround(this, field.range, now, (port, squaredMetres) -> {
            if (port instanceof RadioPort) {
                ways.add(new Reach(port, LinkQuality.PERFECT, random));
            }
        });
        return ways;
    }

    private void announce(Message frame, long airtimeNanos, List<Reach> ways) {
        observer.transmitted(this, frame, Duration.ofNanos(airtimeNanos));
        if (ways.isEmpty()) {
            observer.lost(this, frame, Loss.UNLINKED);
        }
    }

    private void hear(Burst burst, Reach reach) {
        long delay = reach.drawDelayNanos();
        Antenna.Signal signal = reach.cut ? null : antenna.hear(burst, time.nanoTime() + delay, time.nanoTime());
        for (int i = 0; i < burst.frames.size(); i++) {
            int index = i;
            Burst.Frame frame = burst.frames.get(i);
            after(
                    delay + frame.end + Antenna.MODEM_LATENCY_NANOS,
                    () -> decode(frame, signal == null || reach.cut ? Loss.CUT : signal.harm(index), reach));
        }
    }

    private void decode(Burst.Frame frame, @Nullable Loss harm, Reach reach) {
        if (harm != null) {
            observer.lost(this, frame.contents, harm);
        } else if (reach.drawLoss()) {
            observer.lost(this, frame.contents, Loss.LOSS);
        } else {
            toHost(frame.contents, frame.wrappedFor(tnc.port()));
        }
    }
}
