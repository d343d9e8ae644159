package io.pixstack.node.lab.internal;

import io.pixstack.api.Message;
import io.pixstack.node.lab.Happening;
import io.pixstack.sim.internal.media.Port;
import java.util.Arrays;

/** Tells each of a lab's watchers. */
final class Watchers implements LabWatcher {
    private LabWatcher[] all = {};

    void add(LabWatcher watcher) {
        all = Arrays.copyOf(all, all.length + 1);
        all[all.length - 1] = watcher;
    }

    @Override
    public void transmitted(Port sender, Message frame) {
        for (LabWatcher each : all) {
            each.transmitted(sender, frame);
        }
    }

    @Override
    public void sent(int flow) {
        for (LabWatcher each : all) {
            each.sent(flow);
        }
    }

    @Override
    public void delivered(int flow, long latencyNanos, Hop path) {
        for (LabWatcher each : all) {
            each.delivered(flow, latencyNanos, path);
        }
    }

    @Override
    public void linkChanged(Port one, Port other, boolean cut) {
        for (LabWatcher each : all) {
            each.linkChanged(one, other, cut);
        }
    }

    @Override
    public void powerChanged(String node, boolean running) {
        for (LabWatcher each : all) {
            each.powerChanged(node, running);
        }
    }

    @Override
    public void happened(Happening happening) {
        for (LabWatcher each : all) {
            each.happened(happening);
        }
    }
}
