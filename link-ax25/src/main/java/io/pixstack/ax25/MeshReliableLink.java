package io.pixstack.ax25;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.RecentMap;
import io.pixstack.arq.HopListener;
import io.pixstack.arq.ReliableHop;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.DSRFraming;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.ReliableLink;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** The reliable hop under a mesh, and the neighbours that have shown that they understand it. */
final class MeshReliableLink implements ReliableLink<Callsign> {
    /** Ethernet's, so that a gateway has nothing to cut. */
    private static final int MTU = 1500;

    final ReliableHop<Callsign> hop;
    private final AX25DSRModule dsr;
    private final int pid;
    private final Frames frames;
    private final Set<Callsign> capable = Collections.newSetFromMap(new RecentMap<>(() -> HeardStations.CAPACITY));

    /** The stations that have shown that they belong to this mesh, and not to another on the same channel. */
    private final Set<Callsign> members = Collections.newSetFromMap(new RecentMap<>(() -> HeardStations.CAPACITY));

    private final DropReason notMesh;

    MeshReliableLink(AX25Protocol ax25, AX25DSRModule dsr, int pid, Options options) {
        this.dsr = dsr;
        this.pid = pid;
        frames = new Frames(ax25);
        notMesh = ax25.context().forLayer("arq").dropReason("no-receiver");
        hop = new ReliableHop<>(ax25.context(), frames, pid, options, new Listener());
    }

    @Override
    public int mtu() {
        return MTU;
    }

    @Override
    public boolean reaches(Callsign neighbor) {
        return capable.contains(neighbor);
    }

    @Override
    public boolean hasRoom(Callsign neighbor) {
        return hop.hasRoom(neighbor);
    }

    @Override
    public void transmit(CarrierHeader<Callsign> header, Callsign neighbor, Message message) {
        long ends =
                ((long) header.source().hashCode() << 32) + header.destination().hashCode();
        boolean carriesIP = DSRFraming.nextHeader(message) == AX25Header.PID_IP;
        long flow = 31 * ends + (carriesIP ? IPv4Packets.flow(message, DSRFraming.payloadOffset(message)) : 0);
        // DSR at the destination drops duplicates, but forgets them on a restart. So the last hop also checks for them.
        long identity =
                neighbor.equals(header.destination()) ? (ends * 0x10001 + header.packetNumber()) | Long.MIN_VALUE : 0;
        hop.send(neighbor, 0, DSRFraming.addWithEnds(header, message), flow, identity);
    }

    /** Learns from a plain DSR frame that its transmitter is in this mesh, and whether it understands bursts. */
    void heardPlain(Callsign transmitter, boolean understandsBursts, boolean unicast) {
        members.add(transmitter);
        if (understandsBursts) {
            capable.add(transmitter);
        } else {
            capable.remove(transmitter);
        }
        hop.heard(transmitter, unicast);
    }

    boolean carries(AX25Header header) {
        return header.isUI() && header.pid() == pid && header.isDirect();
    }

    void receive(AX25Header header, Message information) {
        capable.add(header.source());
        frames.receive(new Participants<>(header.destination(), header.source(), pid), information);
    }

    /** Plain UI frames between neighbours, which is what the hop runs on. */
    private static final class Frames extends AbstractProtocol<Callsign> {
        private final AX25Protocol ax25;

        Frames(AX25Protocol ax25) {
            super(Callsign.TYPE, ax25.below());
            this.ax25 = ax25;
            controls()
                    .answer(Controls.MTU, ax25::informationLength)
                    .adjust(Controls.TIMING, timing -> timing.withHeader(AX25Header.lengthWith(0)))
                    .answer(Controls.OVERHEARS, () -> true)
                    .answer(Callsign.TYPE.localAddress(), ax25::callsign)
                    .answer(Callsign.TYPE.broadcastAddress(), () -> Callsign.QST);
        }

        @Override
        protected void push(Participants<Callsign> participants, Message message) {
            ax25.transmit(
                    AX25Header.ui(participants.remote(), ax25.callsign(), List.of(), participants.number()), message);
        }

        void receive(Participants<Callsign> participants, Message information) {
            if (participants.local().equals(ax25.callsign())) {
                receivers().xDemux(participants, information);
            } else {
                receivers().overheard(participants, information);
            }
        }
    }

    private final class Listener implements HopListener<Callsign> {
        @Override
        public void deliver(Callsign neighbor, int number, Message packet) {
            if (number == 0) {
                members.add(neighbor);
                dsr.receiveInBurst(neighbor, packet);
            } else {
                notMesh.drop(packet);
            }
        }

        @Override
        public void overheard(Callsign transmitter, Callsign addressee, int number, Message packet) {
            if (number == 0 && (members.contains(transmitter) || members.contains(addressee))) {
                dsr.receiveInBurst(transmitter, packet);
            }
        }

        /**
         * DSR still has the packet. The station may restart with an older release, so it gets no bursts until it offers
         * them again.
         */
        @Override
        public void unreachable(Callsign neighbor, int number, Message packet) {
            capable.remove(neighbor);
        }

        @Override
        public long origin(int number, Message packet) {
            return packet.length() < DSRFraming.ENDS_LENGTH
                    ? 0
                    : Callsign.TYPE.read(packet, 0).hashCode();
        }

        @Override
        public void missed(Callsign neighbor) {
            dsr.missed(neighbor);
        }

        @Override
        public boolean isCongested() {
            return dsr.isCongested();
        }

        @Override
        public int retries() {
            return dsr.xControl(DSROptions.MAX_MAINT_REXMT.get()).orElseThrow();
        }

        @Override
        public Duration longestWait() {
            return dsr.xControl(DSROptions.SEND_BUFFER_TIMEOUT.get()).orElseThrow();
        }
    }
}
