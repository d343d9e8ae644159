package io.pixstack.sim.media;

import io.pixstack.api.Message;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.VirtualTime;
import java.util.ArrayDeque;
import java.util.Queue;

/** One end of a wire: full duplex, with a queue in front of the slowest of its links. */
final class WirePort extends Port {
    static final int QUEUE_FRAMES = 100;

    /** The first of the link types that captures keep for private use: a wire's frames are whatever its layer makes. */
    private static final int LINKTYPE_USER0 = 147;

    private final Queue<Message> waiting = new ArrayDeque<>();
    private boolean sending;

    WirePort(String node, String interfaceName, DeviceSpec spec, VirtualTime time, MediumObserver observer) {
        super(node, interfaceName, spec, time, observer);
    }

    @Override
    public String medium() {
        return "wire";
    }

    @Override
    public int captureLinkType() {
        return LINKTYPE_USER0;
    }

    @Override
    void fromHost(Message data) {
        if (waiting.size() == QUEUE_FRAMES) {
            observer.lost(this, data, Loss.BUFFER_FULL);
            return;
        }
        waiting.add(data.copy().finishChecksum());
        sendWaiting();
    }

    @Override
    void reset() {
        waiting.forEach(frame -> observer.lost(this, frame, Loss.STOPPED));
        waiting.clear();
    }

    private void sendWaiting() {
        while (!sending && !waiting.isEmpty()) {
            Message frame = waiting.remove();
            long airtime = frame.length() * 8_000_000_000L / rate();
            announce(frame, airtime);
            for (Reach reach : reaches) {
                boolean startedCut = reach.cut;
                after(airtime + reach.drawDelayNanos(), () -> arrive(reach, frame, startedCut));
            }
            if (airtime > 0) {
                sending = true;
                after(airtime, () -> {
                    sending = false;
                    sendWaiting();
                });
            }
        }
    }

    private void arrive(Reach reach, Message frame, boolean startedCut) {
        if (startedCut || reach.cut) {
            observer.lost(reach.receiver, frame, Loss.CUT);
        } else if (reach.drawLoss()) {
            observer.lost(reach.receiver, frame, Loss.LOSS);
        } else {
            reach.receiver.toHost(frame, frame);
        }
    }

    private long rate() {
        long slowest = LinkQuality.UNLIMITED;
        for (Reach reach : reaches) {
            slowest = Math.min(slowest, reach.quality.rate());
        }
        return slowest;
    }
}
