package io.pixstack.ethernet.internal;

import com.sun.jna.Platform;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.Text;
import org.pcap4j.core.BpfProgram;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface;
import org.pcap4j.core.Pcaps;
import org.pcap4j.packet.namednumber.DataLinkType;

/** Sets up libpcap's handles. */
final class PcapHandles {
    /** What a frame may have beyond the MTU: its header, and a VLAN tag. */
    static final int OVERHEAD = EthernetHeader.LENGTH + 4;

    private static final int SENDER_BUFFER = 64 << 10;
    /** Before version 1.10, libpcap notices a request to end a capture only when a frame comes or this time passes. */
    private static final int READ_TIMEOUT_MILLIS = 1000;

    private static final String ARP = "(ether proto " + EthernetHeader.ARP + ")";
    private static final String ROUTING = "(ip and len >= 42 and (ip[9] = " + Lane.OSPF_PROTOCOL + " or (ip[9] = "
            + Offloads.UDP + " and ip[0] = 0x45 and ip[6:2] & 0x3fff = 0 and ip[22:2] = " + Lane.RIP_PORT + ")))";

    private PcapHandles() {}

    static void requireLibrary() {
        // JNA's own failure has another cure, so it comes first.
        var unused = com.sun.jna.Native.getLastError();
        try {
            Pcaps.libVersion();
        } catch (LinkageError e) {
            throw new DeviceException(
                    "the pcap driver needs libpcap; install it (on Debian: apt install libpcap0.8; on Windows: Npcap)",
                    e);
        }
        if (Platform.isLinux() && !Platform.is64Bit() && !PcapLayout.isUnderstood()) {
            throw new DeviceException(
                    "the pcap driver cannot use a 32-bit libpcap that has 64-bit times; write 'driver: af-packet'");
        }
    }

    /** Opens a handle that captures one lane. It keeps one byte too many, which shows a frame to be oversized. */
    static PcapHandle forLane(DriverSetup setup, int mtu, Lane lane) {
        String kind =
                switch (lane) {
                    case ARP -> ARP;
                    case ROUTING -> ROUTING;
                    case DATA -> "not " + ARP + " and not " + ROUTING;
                };
        String filter = "(ether dst " + setup.own() + " or ether multicast) and " + kind;
        return open(setup.name(), mtu + OVERHEAD + 1, lane.queueBytes, handle -> {
            try {
                handle.setDirection(PcapHandle.PcapDirection.IN);
                handle.setFilter(filter, BpfProgram.BpfCompileMode.OPTIMIZE);
            } catch (PcapNativeException noDirections) {
                handle.setFilter(filter + " and not ether src " + setup.own(), BpfProgram.BpfCompileMode.OPTIMIZE);
            }
        });
    }

    /** Opens a handle that captures nothing, and whose sends do not block. */
    static PcapHandle forSending(DriverSetup setup) {
        return open(setup.name(), EthernetHeader.LENGTH, SENDER_BUFFER, handle -> {
            handle.setFilter("len = 0", BpfProgram.BpfCompileMode.OPTIMIZE);
            handle.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
        });
    }

    private interface Preparation {
        void apply(PcapHandle handle) throws PcapNativeException, NotOpenException;
    }

    private static PcapHandle open(String name, int snapLength, int bufferBytes, Preparation preparation) {
        PcapHandle handle;
        try {
            handle = new PcapHandle.Builder(name)
                    .snaplen(snapLength)
                    .bufferSize(bufferBytes)
                    .promiscuousMode(PcapNetworkInterface.PromiscuousMode.PROMISCUOUS)
                    .immediateMode(true)
                    .timeoutMillis(READ_TIMEOUT_MILLIS)
                    .build();
        } catch (PcapNativeException e) {
            throw refusal(name, e);
        }
        try {
            if (!handle.getDlt().equals(DataLinkType.EN10MB)) {
                throw new PcapNativeException("it is not an Ethernet");
            }
            preparation.apply(handle);
            return handle;
        } catch (PcapNativeException | NotOpenException e) {
            handle.close();
            throw refusal(name, e);
        }
    }

    private static DeviceException refusal(String name, Exception cause) {
        return new DeviceException(
                "libpcap cannot open " + Text.quote(name) + " (" + Text.escape(String.valueOf(cause.getMessage()))
                        + "); check the device, and that this user may capture on it",
                cause);
    }
}
