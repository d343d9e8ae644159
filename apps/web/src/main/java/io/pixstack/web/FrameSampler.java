package io.pixstack.web;

import io.pixstack.api.Message;
import io.pixstack.api.Scope;
import io.pixstack.api.Tap;
import io.pixstack.node.observe.Dissector;
import io.pixstack.node.observe.NodeView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Copies the first frames after each reading and only counts the rest, so that a flood is not slowed by being watched. */
final class FrameSampler implements Tap.Listener {
    static final int MOST_BETWEEN_READINGS = 100;

    private final NodeView node;
    private final List<Reading.Frame> frames = new ArrayList<>();

    /** Forgotten at each reading, since a reload may change an interface's layers. */
    private final Map<String, String> layersByInterface = new HashMap<>();

    private long skipped;

    FrameSampler(NodeView node) {
        this.node = node;
    }

    @Override
    public void frame(Scope scope, int linkType, boolean sent, Message frame) {
        if (frames.size() == MOST_BETWEEN_READINGS) {
            skipped++;
            return;
        }
        String name = scope.interfaceName();
        String layers = layersByInterface.computeIfAbsent(name, unused -> Dissector.layersOf(node, name));
        long now = node.stack().context().wallClock().toEpochMilli();
        frames.add(new Reading.Frame(now, name, layers, linkType, sent, frame.toBytes(), skipped));
        skipped = 0;
    }

    List<Reading.Frame> take() {
        List<Reading.Frame> taken = List.copyOf(frames);
        frames.clear();
        layersByInterface.clear();
        return taken;
    }
}
