package io.pixstack.tun.internal;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.driver.LibC;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.function.Consumer;

/** One device's settings and routes in the kernel. The numbers are those of linux/rtnetlink.h and its neighbours. */
final class KernelLink implements HostTable {
    private static final byte AF_INET = 2;
    private static final int RTM_NEWLINK = 16;
    private static final int RTM_NEWADDR = 20;
    private static final int RTM_NEWROUTE = 24;
    private static final int RTM_DELROUTE = 25;
    private static final int RTM_GETROUTE = 26;
    private static final int RTM_NEWQDISC = 36;

    private static final int IFF_UP = 1;
    private static final int IFLA_MTU = 4;
    private static final int IFLA_AF_SPEC = 26;
    private static final int IFLA_INET_CONF = 1;
    private static final int DEVCONF_RP_FILTER = 8;
    private static final int DEVCONF_ACCEPT_LOCAL = 23;
    private static final int IFA_LOCAL = 2;
    private static final int IFA_BROADCAST = 4;

    private static final int ROUTE_SIZE = 12;
    private static final byte RT_TABLE_MAIN = (byte) 254;
    private static final int RTM_F_CLONED = 0x200;
    private static final byte RT_SCOPE_LINK = (byte) 253;
    private static final byte RTN_UNICAST = 1;
    private static final int RTA_DST = 1;
    private static final int RTA_OIF = 4;
    private static final int RTA_PRIORITY = 6;
    private static final int RTA_PREFSRC = 7;
    private static final int RTA_METRICS = 8;
    private static final int RTAX_LOCK = 1;
    private static final int RTAX_ADVMSS = 8;
    private static final int RTAX_INITCWND = 11;
    private static final int RTAX_RTO_MIN = 13;
    private static final int RTAX_INITRWND = 14;
    private static final int RTAX_QUICKACK = 15;
    private static final int RTAX_CC_ALGO = 16;

    private static final int QDISC_SIZE = 20;
    private static final int TC_H_ROOT = -1;
    private static final int TCA_KIND = 1;

    /** Marks the routes as ours. No routing daemon in linux/rtnetlink.h has this number. */
    private static final byte ROUTE_PROTOCOL = 80;

    private static final int IP_AND_TCP_HEADERS = 40;

    private final Netlink netlink;
    private final DeviceSettings settings;
    private final int index;
    private int mtu;
    private boolean unpaced;

    KernelLink(Netlink netlink, DeviceSettings settings, int index) {
        this.netlink = netlink;
        this.settings = settings;
        this.index = index;
    }

    /** Gives the device its settings and its address, and brings it up. */
    void configure(int firstMTU) throws SystemError {
        setMTU(firstMTU);
        // The node's ICMP errors come from the host's own address, which Linux would otherwise take for a forgery.
        netlink.ask(link(0).nested(
                        IFLA_AF_SPEC,
                        families -> families.nested(
                                AF_INET,
                                inet -> inet.nested(IFLA_INET_CONF, conf -> conf.number(DEVCONF_ACCEPT_LOCAL, 1)
                                        .number(DEVCONF_RP_FILTER, loosestRPFilter())))));
        // With a shorter prefix the kernel would add a route of its own, which might cover a peer.
        NetlinkRequest address = new NetlinkRequest(
                        RTM_NEWADDR,
                        NetlinkRequest.ACK | NetlinkRequest.CREATE,
                        LibC.struct(8).put(0, AF_INET).put(1, (byte) 32).putInt(4, index))
                .address(IFA_LOCAL, settings.address().address());
        settings.address().broadcast().ifPresent(broadcast -> address.address(IFA_BROADCAST, broadcast));
        netlink.ask(address);
        netlink.ask(link(IFF_UP));
    }

    int mtu() {
        return mtu;
    }

    void setMTU(int bytes) throws SystemError {
        netlink.ask(link(0).number(IFLA_MTU, bytes));
        mtu = bytes;
    }

    @Override
    public Contents read() throws SystemError {
        Contents contents = new Contents(new HashSet<>(), new HashSet<>());
        netlink.ask(
                new NetlinkRequest(
                        RTM_GETROUTE,
                        NetlinkRequest.DUMP,
                        LibC.struct(ROUTE_SIZE).put(0, AF_INET)),
                route -> {
                    // The dump also has what the kernel has learned of single hosts, such as a path's MTU.
                    if (route.get(4) == RT_TABLE_MAIN && (route.getInt(8) & RTM_F_CLONED) == 0) {
                        sort(route, contents);
                    }
                });
        return contents;
    }

    @Override
    public void add(HostRoute route) throws SystemError {
        TCPTuning tuning = route.tuning();
        if (tuning != null && tuning.bursts()) {
            stopPacing();
            try {
                add(route, metrics -> fitBursts(fitTimes(metrics, tuning), tuning));
                return;
            } catch (SystemError e) {
                // An old kernel or a sandbox may refuse these metrics. Any other fault comes again below.
            }
        }
        add(route, metrics -> {
            if (tuning != null) {
                fitTimes(metrics, tuning);
            }
        });
    }

    @Override
    public void remove(IPv4Prefix prefix) throws SystemError {
        try {
            netlink.ask(route(RTM_DELROUTE, 0, prefix));
        } catch (SystemError e) {
            if (!e.is(LibC.ESRCH)) {
                throw e;
            }
        }
    }

    private void add(HostRoute route, Consumer<NetlinkRequest> moreMetrics) throws SystemError {
        // Left alone, Linux advertises at least min_adv_mss, 256 bytes, however small the MTU.
        netlink.ask(route(RTM_NEWROUTE, NetlinkRequest.CREATE | NetlinkRequest.EXCLUSIVE, route.prefix())
                .address(RTA_PREFSRC, settings.address().address())
                .nested(
                        RTA_METRICS,
                        metrics -> moreMetrics.accept(metrics.number(RTAX_ADVMSS, mtu - IP_AND_TCP_HEADERS))));
    }

    private static NetlinkRequest fitTimes(NetlinkRequest metrics, TCPTuning tuning) {
        return metrics.number(RTAX_LOCK, 1 << RTAX_RTO_MIN)
                .number(RTAX_RTO_MIN, (int) tuning.minRTO().toMillis())
                .number(RTAX_INITCWND, tuning.window());
    }

    /**
     * The host's segments must be queued by the time the station keys up, so none may be delayed or paced. Reno is in
     * every kernel. The receive window leaves room for a peer whose bursts are longer than ours.
     */
    private static void fitBursts(NetlinkRequest metrics, TCPTuning tuning) {
        metrics.text(RTAX_CC_ALGO, "reno").number(RTAX_QUICKACK, 1).number(RTAX_INITRWND, 2 * tuning.window());
    }

    /** Where the default queueing discipline is fq, it paces every connection, whatever its congestion control. */
    private void stopPacing() {
        if (!unpaced) {
            unpaced = true;
            try {
                netlink.ask(new NetlinkRequest(
                                RTM_NEWQDISC,
                                NetlinkRequest.ACK | NetlinkRequest.CREATE | NetlinkRequest.REPLACE,
                                LibC.struct(QDISC_SIZE).putInt(4, index).putInt(12, TC_H_ROOT))
                        .text(TCA_KIND, "pfifo_fast"));
            } catch (SystemError e) {
                // A kernel without traffic control has no fq either.
            }
        }
    }

    /** Linux takes the greater of the device's value and that of "all", so only 2 (loose) overrides 1 (strict). */
    private static int loosestRPFilter() {
        try {
            return Files.readAllLines(Path.of("/proc/sys/net/ipv4/conf/all/rp_filter"))
                            .contains("0")
                    ? 0
                    : 2;
        } catch (IOException e) {
            return 2;
        }
    }

    private void sort(ByteBuffer route, Contents contents) {
        int destination = 0;
        int device = 0;
        for (int at = ROUTE_SIZE; at < route.limit(); at += Netlink.aligned(Short.toUnsignedInt(route.getShort(at)))) {
            if (route.getShort(at + 2) == RTA_DST) {
                destination = route.duplicate().order(ByteOrder.BIG_ENDIAN).getInt(at + 4);
            } else if (route.getShort(at + 2) == RTA_OIF) {
                device = route.getInt(at + 4);
            }
        }
        boolean ours = device == index && route.get(5) == ROUTE_PROTOCOL;
        (ours ? contents.ours() : contents.others())
                .add(IPv4Prefix.containing(new IPv4Address(destination), route.get(1)));
    }

    private NetlinkRequest link(int flagsToSet) {
        return new NetlinkRequest(
                RTM_NEWLINK,
                NetlinkRequest.ACK,
                LibC.struct(16).putInt(4, index).putInt(8, flagsToSet).putInt(12, flagsToSet));
    }

    private NetlinkRequest route(int type, int flags, IPv4Prefix prefix) {
        ByteBuffer fixed = LibC.struct(ROUTE_SIZE)
                .put(0, AF_INET)
                .put(1, (byte) prefix.length())
                .put(4, RT_TABLE_MAIN)
                .put(5, ROUTE_PROTOCOL)
                .put(6, RT_SCOPE_LINK)
                .put(7, RTN_UNICAST);
        return new NetlinkRequest(type, NetlinkRequest.ACK | flags, fixed)
                .address(RTA_DST, prefix.network())
                .number(RTA_OIF, index)
                .number(RTA_PRIORITY, settings.metric());
    }
}
