package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** One end of a wire: full duplex, with a queue in front of the slowest of its links. */
sealed class WirePort extends Port permits DatagramPort, EthernetPort {
    static final int QUEUE_FRAMES = 100;

    /** The first of the link types that captures keep for private use: a wire's frames are whatever its layer makes. */
    private static final int LINKTYPE_USER0 = 147;

    private record Waiting(int peer, Message frame) {}

    private final Queue<Waiting> waiting = new ArrayDeque<>();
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
    public boolean isBroadcast(Message frame) {
        return true;
    }

    /** Returns the ways that a frame for a peer takes. */
    List<Reach> waysTo(int peer) {
        return reaches;
    }

    /** Returns the peer as which this port knows a sender. */
    int peerOf(Port sender) {
        return Device.ONLY_PEER;
    }

    @Override
    void fromHost(int peer, Message data) {
        if (waiting.size() == QUEUE_FRAMES) {
            observer.lost(this, data, Loss.BUFFER_FULL);
            return;
        }
        waiting.add(new Waiting(peer, data.copy().finishChecksum()));
        sendWaiting();
    }

    @Override
    void reset() {
        waiting.forEach(each -> observer.lost(this, each.frame(), Loss.STOPPED));
        waiting.clear();
    }

    private void sendWaiting() {
        while (!sending && !waiting.isEmpty()) {
            Waiting next = waiting.remove();
            Message frame = next.frame();
            List<Reach> ways = waysTo(next.peer());
            long airtime = frame.length() * 8_000_000_000L / rate(ways);
            observer.transmitted(this, frame, Duration.ofNanos(airtime));
            if (ways.isEmpty()) {
                observer.lost(this, frame, Loss.UNLINKED);
            }
            for (Reach reach : ways) {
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
            reach.receiver.toHost(((WirePort) reach.receiver).peerOf(this), frame, frame);
        }
    }

    private static long rate(List<Reach> ways) {
        long slowest = LinkQuality.UNLIMITED;
        for (Reach reach : ways) {
            slowest = Math.min(slowest, reach.quality.rate());
        }
        return slowest;
    }
}
