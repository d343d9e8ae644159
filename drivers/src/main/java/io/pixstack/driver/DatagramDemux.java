package io.pixstack.driver;

import io.netty.util.NetUtil;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Hands each datagram on a socket to the device that lists its sender. */
final class DatagramDemux {
    private record Listing(DatagramDevice device, int peer) {}

    private final Map<InetSocketAddress, List<Listing>> listings = new HashMap<>();
    private final List<DatagramDevice> devices;

    DatagramDemux(List<DatagramDevice> devices) {
        this.devices = List.copyOf(devices);
        Map<InetSocketAddress, List<Listing>> aliases = new HashMap<>();
        for (DatagramDevice device : devices) {
            for (int peer = 0; peer < device.peers().size(); peer++) {
                InetSocketAddress address = device.peers().get(peer).current();
                if (address != null) {
                    add(listings, address, new Listing(device, peer));
                    // Debian gives a machine's name 127.0.1.1, but a socket on 0.0.0.0 sends from 127.0.0.1.
                    if (address.getAddress().isLoopbackAddress()) {
                        add(
                                aliases,
                                new InetSocketAddress(NetUtil.LOCALHOST4, address.getPort()),
                                new Listing(device, peer));
                    }
                }
            }
        }
        aliases.forEach(listings::putIfAbsent);
    }

    void deliver(InetSocketAddress sender, Message datagram) {
        List<Listing> candidates = listings.get(sender);
        if (candidates != null) {
            Listing chosen = candidates.size() == 1 ? candidates.get(0) : strongest(candidates, datagram);
            chosen.device().received(chosen.peer(), datagram);
        } else if (!devices.isEmpty()) {
            devices.get(0).received(Device.UNKNOWN_PEER, datagram);
        }
    }

    private static Listing strongest(List<Listing> candidates, Message datagram) {
        Listing best = candidates.get(0);
        int most = Integer.MIN_VALUE;
        for (int i = 0; i < candidates.size(); i++) {
            Listing each = candidates.get(i);
            int strength = each.device().claim(each.peer(), datagram);
            if (strength > most) {
                best = each;
                most = strength;
            }
        }
        return best;
    }

    private static void add(Map<InetSocketAddress, List<Listing>> map, InetSocketAddress address, Listing listing) {
        map.computeIfAbsent(address, unused -> new ArrayList<>()).add(listing);
    }
}
