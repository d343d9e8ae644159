package io.pixstack.tun.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controllable;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.driver.LibC;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** The thread that keeps the kernel's routes in step with the node's, and with what others do to the host's table. */
final class RouteKeeper implements Controllable {
    /**
     * RTMGRP_LINK, RTMGRP_IPV4_IFADDR and RTMGRP_IPV4_ROUTE: the kernel does not announce routes that vanish with a
     * link or an address.
     */
    private static final int CHANGE_GROUPS = 0x1 | 0x10 | 0x40;

    private static final long WATCH_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long LOOKUP_NANOS = Duration.ofSeconds(30).toNanos();
    private static final int MOST_WARNINGS = 8;

    private final Context context;
    private final DeviceSettings settings;
    private final Netlink requests;
    private final Netlink changes;
    private final RouteMirror mirror = new RouteMirror(this::refused);
    private final PeerAddresses peerAddresses = new PeerAddresses();
    private final ControlTable controls = new ControlTable();
    private final Thread thread;
    private final Set<String> warned = new HashSet<>();
    private volatile int index;
    private volatile int mtu;
    private volatile List<String> peerNames;
    private volatile boolean closed;

    // The rest belongs to the thread.
    private List<String> namesLookedUp = List.of();
    private Set<IPv4Address> peers = Set.of();
    private long lastLookUp;
    private long lastWatch;
    private boolean stale = true;

    RouteKeeper(Context context, DeviceSettings settings) throws SystemError {
        this.context = context;
        this.settings = settings;
        mtu = settings.mtu();
        peerNames = settings.peers();
        requests = new Netlink(0);
        try {
            changes = new Netlink(CHANGE_GROUPS);
        } catch (SystemError e) {
            requests.close();
            throw e;
        }
        thread = new Thread(this::run, settings.name() + " routes");
        thread.setDaemon(true);
        controls.handle(HostControls.OFFER, route -> change(() -> mirror.offer(route)))
                .handle(HostControls.WITHDRAW, prefix -> change(() -> mirror.withdraw(prefix)))
                .handle(HostControls.SET_MTU, bytes -> change(() -> mtu = bytes))
                .handle(HostControls.SET_PEERS, names -> change(() -> peerNames = names))
                .handle(HostControls.STATE, mirror::state);
    }

    void start(int deviceIndex) {
        index = deviceIndex;
        thread.start();
    }

    /** Learns that the device has been made anew. */
    void follow(int deviceIndex) {
        change(() -> index = deviceIndex);
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    /** Does not wait for the thread, which may be looking up a name. The routes go with the device. */
    void close() {
        change(() -> closed = true);
    }

    private boolean change(Runnable change) {
        change.run();
        LockSupport.unpark(thread);
        return true;
    }

    private void run() {
        try (requests;
                changes) {
            while (!closed) {
                keep(index);
            }
        }
    }

    private void keep(int deviceIndex) {
        KernelLink link = new KernelLink(requests, settings, deviceIndex);
        while (!closed && index == deviceIndex) {
            watchPeers();
            watchHost();
            try {
                if (link.mtu() != mtu) {
                    stale = true;
                    mirror.forgetInstalled();
                    link.setMTU(mtu);
                }
                if (stale) {
                    mirror.survey(link, peers);
                    stale = false;
                }
                mirror.apply(link);
            } catch (SystemError e) {
                if (!e.is(LibC.ENODEV)) {
                    warn("cannot update the host's routes (" + e.meaning() + "); still trying");
                }
            }
            LockSupport.parkNanos(WATCH_NANOS);
        }
    }

    private void watchPeers() {
        List<String> names = peerNames;
        if (!names.equals(namesLookedUp) || System.nanoTime() - lastLookUp >= LOOKUP_NANOS) {
            Set<IPv4Address> found = peerAddresses.lookUp(names);
            stale |= !found.equals(peers);
            peers = found;
            namesLookedUp = names;
            lastLookUp = System.nanoTime();
        }
    }

    private void watchHost() {
        if (lastWatch == 0 || System.nanoTime() - lastWatch >= WATCH_NANOS) {
            lastWatch = System.nanoTime();
            stale |= changes.sawChangesNotFrom(requests);
        }
    }

    private void refused(IPv4Prefix prefix, String reason) {
        // A gateway's host is on the same Ethernet as its node, which is no cause for alarm.
        if (!reason.equals(RouteMirror.HOST_HAS_IT) || prefix.length() == 0) {
            warn("the host does not get the route to " + prefix + " (" + reason
                    + "); 'show tun-routes' lists every route");
        }
    }

    private void warn(String text) {
        if (!closed && warned.size() < MOST_WARNINGS && warned.add(text)) {
            TUNDevice.post(context, () -> context.warn("{}", text));
        }
    }
}
