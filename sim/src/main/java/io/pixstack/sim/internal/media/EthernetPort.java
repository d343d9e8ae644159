package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;
import io.pixstack.api.file.Pcapng;
import io.pixstack.sim.media.PortSetup;

/** A place on an Ethernet segment. Every frame reaches every other port, and the layer above picks its own. */
final class EthernetPort extends WirePort {

    EthernetPort(PortSetup setup) {
        super(setup);
    }

    @Override
    public String medium() {
        return "ethernet";
    }

    @Override
    public int captureLinkType() {
        return Pcapng.LINKTYPE_ETHERNET;
    }

    @Override
    public boolean isBroadcast(Message frame) {
        return isForGroup(frame);
    }

    static long destination(Message frame) {
        return ((long) frame.getU16(0) << 32) | Integer.toUnsignedLong(frame.getInt(2));
    }

    static boolean isForGroup(Message frame) {
        return (frame.getU8(0) & 1) != 0;
    }
}
