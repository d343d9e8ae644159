package io.pixstack.node.lab.internal.network;

import io.pixstack.api.Message;
import io.pixstack.api.file.Pcapng;
import io.pixstack.node.observe.Dissector;
import io.pixstack.node.observe.NodeView;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Port;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes transmissions as pcapng, each under the interface that sent it. */
public final class Capture {
    /** @param tapped whether its frames are taken from the bottom layer's tap, because the medium has them in another form */
    private record Source(int number, boolean tapped) {}

    private final OutputStream out;
    private final VirtualTime time;
    private final Map<Port, Source> sources = new HashMap<>();

    public Capture(OutputStream out, VirtualTime time) {
        this.out = out;
        this.time = time;
        write(Pcapng.section());
    }

    /** Describes a running node's ports, and listens to the taps of those that need it. Call it again after a restart. */
    public void follow(NodeView node, List<Port> ports) {
        for (Port port : ports) {
            int linkType = node.stack().linkType(port.interfaceName()).orElse(port.captureLinkType());
            Source source = describe(port, linkType, Dissector.layersOf(node, port.interfaceName()));
            if (source.tapped()) {
                node.stack().addTapListener((scope, type, sent, frame) -> {
                    if (sent && port.isOn() && scope.interfaceName().equals(port.interfaceName())) {
                        write(Pcapng.packet(source.number(), time.nanoTime(), frame));
                    }
                });
            }
        }
    }

    public void transmitted(Port sender, Message frame) {
        Source source = describe(sender, sender.captureLinkType(), "");
        if (!source.tapped()) {
            write(Pcapng.packet(source.number(), time.nanoTime(), frame));
        }
    }

    private Source describe(Port port, int linkType, String layers) {
        Source source = sources.get(port);
        if (source == null) {
            source = new Source(sources.size(), linkType != port.captureLinkType());
            sources.put(port, source);
            write(Pcapng.describe(port.toString(), linkType, layers));
        }
        return source;
    }

    private void write(byte[] block) {
        try {
            out.write(block);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
