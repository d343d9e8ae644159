package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.Device;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.media.Loss;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.PortSetup;
import io.pixstack.sim.media.Reach;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** One end of a wire: full duplex, with a queue in front of the slowest of its links. */
sealed class WirePort extends Port permits DatagramPort, EthernetPort {
    static final int QUEUE_FRAMES = 100;

    private record Waiting(int peer, Message frame) {}

    private final Queue<Waiting> waiting = new ArrayDeque<>();
    private boolean sending;

    WirePort(PortSetup setup) {
        super(setup);
        if (setup.field().isPresent()) {
            throw new BadInputException(this + " is a " + medium()
                    + ", which cannot be on a field; use an ethernet or a kiss layer there, or join it by a link");
        }
    }

    @Override
    public String medium() {
        return "wire";
    }

    /** Returns the ways that a frame for a peer takes. */
    List<Reach> reachesTo(int peer) {
        return reaches();
    }

    /** Returns the peer as which this port knows a sender. */
    int peerOf(Port sender) {
        return Device.ONLY_PEER;
    }

    @Override
    protected void fromHost(int peer, Message data) {
        if (waiting.size() == QUEUE_FRAMES) {
            lost(data, Loss.BUFFER_FULL);
            return;
        }
        waiting.add(new Waiting(peer, data.copy().finishChecksum()));
        sendWaiting();
    }

    @Override
    protected void reset() {
        waiting.forEach(each -> lost(each.frame(), Loss.STOPPED));
        waiting.clear();
    }

    private void sendWaiting() {
        while (!sending && !waiting.isEmpty()) {
            Waiting next = waiting.remove();
            Message frame = next.frame();
            List<Reach> reaches = reachesTo(next.peer());
            long airtime = frame.length() * 8_000_000_000L / rate(reaches);
            transmitted(frame, Duration.ofNanos(airtime));
            if (reaches.isEmpty()) {
                lost(frame, Loss.UNLINKED);
            }
            for (Reach reach : reaches) {
                boolean startedCut = reach.isCut();
                after(reach.drawDelay().plusNanos(airtime), () -> arrive(reach, frame, startedCut));
            }
            if (airtime > 0) {
                sending = true;
                after(Duration.ofNanos(airtime), () -> {
                    sending = false;
                    sendWaiting();
                });
            }
        }
    }

    private void arrive(Reach reach, Message frame, boolean startedCut) {
        if (startedCut || reach.isCut()) {
            reach.receiver().lost(frame, Loss.CUT);
        } else if (reach.drawLoss()) {
            reach.receiver().lost(frame, Loss.LOSS);
        } else {
            reach.receiver().toHost(((WirePort) reach.receiver()).peerOf(this), frame, frame);
        }
    }

    private static long rate(List<Reach> reaches) {
        long slowest = LinkQuality.UNLIMITED;
        for (Reach reach : reaches) {
            slowest = Math.min(slowest, reach.quality().rate());
        }
        return slowest;
    }
}
