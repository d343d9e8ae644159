package io.pixstack.messages.internal;

import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.ax25.Callsign;
import io.pixstack.ip.UDPAddress;
import io.pixstack.ip.UDPProtocol;
import io.pixstack.messages.internal.wire.PacketFormat;
import org.jspecify.annotations.Nullable;

/** One means of reaching a station, or everyone on a link. */
sealed interface Way {
    Session open();

    /** Straight over an AX.25 link. */
    record Radio(StackInterface via, Protocol<Callsign> link, Callsign remote) implements Way {
        Callsign local() {
            return link.xControl(Callsign.TYPE.localAddress()).orElseThrow();
        }

        @Override
        public Session open() {
            return link.xOpen(new Participants<>(local(), remote, PacketFormat.PID.pid()));
        }
    }

    /** In UDP. With an interface, it ignores the route table. */
    record Datagram(
            UDPProtocol udp,
            IPv4Address local,
            UDPAddress remote,
            @Nullable StackInterface via,
            boolean beyondGateway) implements Way {
        @Override
        public Session open() {
            Participants<UDPAddress> ends =
                    new Participants<>(new UDPAddress(local, PacketFormat.UDP_PORT), remote, PacketFormat.UDP_PORT);
            return via == null ? udp.xOpen(ends) : udp.xOpen(ends, via);
        }
    }
}
