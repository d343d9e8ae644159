package io.pixstack.ax25;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;

/**
 * The hardest TNC to pace, at default timing: it holds each frame until its last bit, and stays keyed for as long as it
 * is fed. It shares the channel with one other station, and loses some of its ACKMODE echoes.
 */
final class StreamingTNC {
    private static final long MILLISECOND = 1_000_000;

    private record Held(Message frame, int tag) {}

    private enum State {
        IDLE,
        HEARING,
        CONTENDING,
        SENDING,
        IN_TAIL
    }

    private final KISSHost host;
    private final long airRate;
    private final Random random;
    private final KISSDeframer deframer;
    private final Deque<Held> held = new ArrayDeque<>();
    private State state = State.IDLE;
    private long stateEnds;
    private long keyedAt;
    private boolean hasEchoed;

    int mostBytes;
    long longestKeyUp;
    int framesGiven;
    int framesSent;
    String lastGiven = "";

    StreamingTNC(KISSHost host, long airRate, Random random) {
        this.host = host;
        this.airRate = airRate;
        this.random = random;
        deframer = new KISSDeframer(host.test.context().forLayer("tnc"), (type, contents) -> {
            boolean tagged = type == KISSFrame.ACKMODE;
            int tag = tagged ? contents.getU16(0) : AckMode.NO_TAG;
            held.add(new Held(contents.pop(tagged ? 2 : 0), tag));
            framesGiven++;
            lastGiven = contents.toString();
        });
    }

    boolean isKeyed() {
        return state == State.SENDING || state == State.IN_TAIL;
    }

    /** Takes what the host has written. */
    void read() {
        host.tnc.takeSent().forEach(sent -> deframer.accept(sent.frame()));
        mostBytes = Math.max(
                mostBytes, held.stream().mapToInt(each -> each.frame().length()).sum());
    }

    /** Catches up with the clock. */
    void run() {
        long now = host.test.time().elapsed().toNanos();
        for (read(); stateEnds <= now; read()) {
            switch (state) {
                case IDLE -> start(now);
                case HEARING -> {
                    host.read("c0 00" + "00".repeat(147) + "c0");
                    enter(State.IDLE, 0);
                }
                case CONTENDING -> {
                    keyedAt = stateEnds;
                    enter(
                            State.SENDING,
                            300 * MILLISECOND + onAir(held.element().frame()));
                }
                case SENDING -> endFrame();
                case IN_TAIL -> {
                    longestKeyUp = Math.max(longestKeyUp, stateEnds - keyedAt);
                    enter(State.IDLE, 0);
                }
            }
        }
    }

    private void start(long now) {
        stateEnds = now;
        if (random.nextInt(held.isEmpty() ? 1000 : 5) == 0) {
            enter(State.HEARING, 300 * MILLISECOND + onAir(Message.allocate(147)));
        } else if (held.isEmpty()) {
            enter(State.IDLE, 1);
        } else {
            boolean atOnce = held.element().frame().access() == ChannelAccess.ANSWER && random.nextBoolean();
            enter(State.CONTENDING, atOnce ? 0 : random.nextInt(2400) * MILLISECOND);
        }
    }

    private void endFrame() {
        int tag = held.remove().tag();
        framesSent++;
        if (tag != AckMode.NO_TAG && !(hasEchoed && random.nextInt(10) == 0)) {
            hasEchoed = true;
            host.tnc.inject(
                    Device.ONLY_PEER,
                    KISSFrame.encode(0, KISSFrame.ACKMODE, Message.allocate(2).setU16(0, tag)));
        }
        if (held.isEmpty()) {
            enter(State.IN_TAIL, 100 * MILLISECOND);
        } else {
            enter(State.SENDING, onAir(held.element().frame()));
        }
    }

    private void enter(State next, long length) {
        state = next;
        stateEnds += length;
    }

    /** Counts two flags, the check sequence and the stuffed bits. */
    private long onAir(Message frame) {
        long bits = 8L * (frame.length() + 4);
        int ones = 0;
        for (int bit = 0; bit < 8 * frame.length(); bit++) {
            ones = ((frame.getU8(bit / 8) >> (bit % 8)) & 1) == 0 ? 0 : ones + 1;
            bits += ones > 0 && ones % 5 == 0 ? 1 : 0;
        }
        return bits * 1000 * MILLISECOND / airRate;
    }
}
