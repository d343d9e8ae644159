package io.pixstack.rip;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.ip.IPHandler;
import io.pixstack.ip.IPProtocol;
import io.pixstack.ip.UDPAddress;
import io.pixstack.ip.UDPHandler;
import io.pixstack.rip.internal.CourseFormat;
import io.pixstack.rip.internal.RIPv2Format;
import java.util.List;

/** Carries messages: in UDP for RIPv2, and directly in IP for the other dialects. */
final class RIPTransport {
    private static final IPv4Address ROUTERS = IPv4Address.parse("224.0.0.9");

    private static final int IP_HEADER = 20;
    private static final int UDP_HEADER = 8;

    private final IPProtocol ip;
    private final boolean standard;
    private final UDPHandler udpHandler;
    private final IPHandler ipHandler;

    /** A message of the other dialects is handed over as if it came from RIP's port. */
    RIPTransport(IPProtocol ip, RIPDialect dialect, UDPHandler handler) {
        this.ip = ip;
        this.standard = dialect.isStandard();
        this.udpHandler = handler;
        this.ipHandler = (envelope, payload) -> handler.receive(envelope, RIPv2Format.PORT, payload);
        if (standard) {
            ip.udp().addHandler(RIPv2Format.PORT, udpHandler);
        } else {
            ip.addHandler(CourseFormat.IP_PROTOCOL, ipHandler);
        }
    }

    /** Returns the address that reaches every router on a link, if the dialect has one. */
    List<IPv4Address> everyone() {
        return standard ? List.of(ROUTERS) : List.of();
    }

    int overhead() {
        return IP_HEADER + (standard ? UDP_HEADER : 0);
    }

    void join(StackInterface via) {
        everyone().forEach(group -> ip.joinGroup(group, via));
    }

    void leave(StackInterface via) {
        everyone().forEach(group -> ip.leaveGroup(group, via));
    }

    boolean forwards() {
        return ip.xControl(IPProtocol.FORWARDING.get()).orElse(true);
    }

    void send(StackInterface via, UDPAddress to, Message message) {
        IPv4Address own = via.address().orElseThrow().address();
        try (Session session = standard
                ? ip.udp().xOpen(new Participants<>(new UDPAddress(own, RIPv2Format.PORT), to, RIPv2Format.PORT), via)
                : ip.xOpen(new Participants<>(own, to.host(), CourseFormat.IP_PROTOCOL), via)) {
            // Some .lnx nodes take 1 off the TTL before they look at it.
            session.xControl(IPProtocol.TTL.set(to.host().isMulticast() ? 1 : 16));
            session.xPush(message.setPriority(Priority.ROUTING));
        }
    }

    void close() {
        ip.udp().removeHandler(RIPv2Format.PORT, udpHandler);
        ip.removeHandler(CourseFormat.IP_PROTOCOL, ipHandler);
    }
}
