package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.VirtualTime;

/** A place on an Ethernet segment. Every frame reaches every other port, and the layer above picks its own. */
final class EthernetPort extends WirePort {
    static final int LINKTYPE_ETHERNET = 1;

    EthernetPort(String node, String interfaceName, DeviceSpec spec, VirtualTime time, MediumObserver observer) {
        super(node, interfaceName, spec, time, observer);
    }

    @Override
    public String medium() {
        return "ethernet";
    }

    @Override
    public int captureLinkType() {
        return LINKTYPE_ETHERNET;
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
