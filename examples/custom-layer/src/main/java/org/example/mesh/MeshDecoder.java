package org.example.mesh;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSRDecoder;
import java.util.List;

/** Describes the mesh's header, and DSR's after it. */
public final class MeshDecoder implements Decoder {
    @Override
    public List<Key> keys() {
        return List.of(Key.layer("mesh"));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (packet.length() < MeshHeader.LENGTH) {
            out.describe("mesh truncated");
            return;
        }
        CarrierHeader<NodeNumber> header = MeshHeader.pop(packet);
        out.describe("mesh " + header.source() + ">" + header.destination());
        DSRDecoder.decode(NodeNumber.TYPE, packet, out).ifPresent(number -> {
            if (number < MeshHeader.PROTOCOLS.size()) {
                out.next(Key.etherType(MeshHeader.PROTOCOLS.get(number)), packet);
            } else {
                out.data(packet);
            }
        });
    }
}
