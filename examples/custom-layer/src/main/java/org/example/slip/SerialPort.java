package org.example.slip;

import io.pixstack.api.Message;
import io.pixstack.sim.media.Loss;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.PortSetup;
import io.pixstack.sim.media.Reach;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;

/** One end of a simulated serial line. It sends one frame at a time, to every port that it reaches. */
final class SerialPort extends Port {
    private static final int MOST_WAITING = 32;

    private final SerialLine line;
    private final Queue<Message> waiting = new ArrayDeque<>();
    private boolean sending;

    SerialPort(PortSetup setup, SerialLine line) {
        super(setup);
        this.line = line;
    }

    @Override
    public String medium() {
        return "serial";
    }

    @Override
    protected void fromHost(int peer, Message data) {
        if (waiting.size() == MOST_WAITING) {
            lost(data, Loss.BUFFER_FULL);
            return;
        }
        waiting.add(data.copy());
        if (!sending) {
            sendNext();
        }
    }

    @Override
    protected void reset() {
        waiting.forEach(frame -> lost(frame, Loss.STOPPED));
        waiting.clear();
    }

    private void sendNext() {
        sending = !waiting.isEmpty();
        if (sending) {
            Message frame = waiting.remove();
            Duration airtime = line.timing().airtime(frame.length());
            transmitted(frame, airtime);
            for (Reach reach : reaches()) {
                after(airtime.plus(reach.drawDelay()), () -> arrive(reach, frame));
            }
            after(airtime, this::sendNext);
        }
    }

    private static void arrive(Reach reach, Message frame) {
        if (reach.isCut() || reach.drawLoss()) {
            reach.receiver().lost(frame, reach.isCut() ? Loss.CUT : Loss.LOSS);
        } else {
            reach.receiver().toHost(frame);
        }
    }
}
