package io.pixstack.node.lab.internal;

import io.pixstack.api.Message;
import io.pixstack.api.file.Pcapng;
import io.pixstack.sim.internal.media.Port;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes transmissions as pcapng, each under the interface that sent it. */
final class PcapngWriter {
    private final OutputStream out;
    private final Map<Port, Integer> interfaces = new HashMap<>();

    PcapngWriter(OutputStream out, List<Port> ports) {
        this.out = out;
        write(Pcapng.section());
        ports.forEach(this::describe);
    }

    void write(Port sender, long nanos, Message frame) {
        int id = interfaces.containsKey(sender) ? interfaces.get(sender) : describe(sender);
        write(Pcapng.packet(id, nanos, frame));
    }

    private int describe(Port port) {
        write(Pcapng.describe(port.toString(), port.captureLinkType()));
        int id = interfaces.size();
        interfaces.put(port, id);
        return id;
    }

    private void write(byte[] block) {
        try {
            out.write(block);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
