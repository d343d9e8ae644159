package io.pixstack.ethernet.internal;

import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.List;
import java.util.Optional;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface;
import org.pcap4j.core.Pcaps;

/** Asks libpcap about the devices, on a host that is not Linux. */
final class PcapAdapters implements Adapters {
    @Override
    public Optional<Adapter> find(String name) {
        return all().stream()
                .filter(device -> device.getName().equals(name))
                .findFirst()
                .map(PcapAdapters::describe);
    }

    @Override
    public List<String> names() {
        return all().stream()
                .filter(device -> !device.isLoopBack())
                .map(PcapNetworkInterface::getName)
                .toList();
    }

    private static List<PcapNetworkInterface> all() {
        try {
            return Pcaps.findAllDevs();
        } catch (PcapNativeException e) {
            return List.of();
        }
    }

    private static Adapter describe(PcapNetworkInterface device) {
        return new Adapter(0, !device.isLoopBack(), device.isUp(), device.isRunning(), mtuOf(device.getName()), false);
    }

    private static int mtuOf(String name) {
        try {
            NetworkInterface known = NetworkInterface.getByName(name);
            return known == null || known.getMTU() <= 0 ? EthernetHeader.USUAL_MTU : known.getMTU();
        } catch (SocketException e) {
            return EthernetHeader.USUAL_MTU;
        }
    }
}
