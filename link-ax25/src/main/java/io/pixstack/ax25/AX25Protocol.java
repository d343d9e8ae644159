package io.pixstack.ax25;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Operation;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.PIDClaim;
import io.pixstack.api.plugin.Table;
import io.pixstack.ax25.connected.ConnectedMode;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.DSRFraming;
import io.pixstack.ax25.internal.beacon.AX25Roster;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * AX.25 between callsigns. Its sessions send UI frames, and its protocol numbers are PIDs, which a protocol gets with a
 * {@link PIDClaim}. It also offers {@link ConnectedMode}, a {@link SharedChannel} and a
 * {@link io.pixstack.api.station.Roster}.
 */
public final class AX25Protocol extends AbstractProtocol<Callsign> {
    private static final OptionType<Callsign> STATION = OptionType.scalar("a callsign", Callsign::parse)
            .where("a station's callsign, such as N0CALL-1", Callsign::isUnicast)
            .counted(Callsign::plus);

    public static final Option<Callsign> CALLSIGN =
            Option.required("callsign", STATION, "This station's callsign, with its SSID if it has one.");

    public static final Option<Integer> MTU =
            Option.of("mtu", OptionType.integer(32, 2048), 256, "The most bytes in a frame's information field.");

    public static final Option<List<Callsign>> VIA = Option.of(
            "via",
            OptionType.listOf(STATION)
                    .where("a list of up to 8 stations' callsigns", path -> path.size() <= AX25Header.MOST_DIGIPEATERS),
            List.of(),
            "The digipeaters through which every frame is sent, in order. It does not go with dsr.");

    public static final Option<Boolean> DIGIPEAT = Option.of(
            "digipeat", OptionType.BOOLEAN, false, "Whether to repeat frames whose next digipeater is this station.");

    /** The stations that were heard directly: a repeated frame counts for its digipeater. */
    public static final Table HEARD =
            new Table("heard", "The stations heard directly, the latest first", "station", "last-heard", "frames");

    /** Makes the link a mesh: every message then goes through the module. Do it before adding the layers above. */
    public static final Operation<AX25DSRModule, AX25DSRModule> SET_DSR_MODULE = Operation.named("set-dsr-module");

    private static final int MESH_HOP_LIMIT = 64;
    private static final int ARP_HARDWARE_TYPE = 3;

    private final Context context;
    private final Protocol<NoAddress> below;
    private final Session link;
    private final Receiver<NoAddress> inbound = new Inbound();
    private final Callsign callsign;
    /**
     * The mtu option. Release 0.1 sends this much even when a filter below adds to it, and its frames must be relayed.
     */
    private final int longestInformation;

    /** The longest of this station's own messages: the option, less what the filters below add. */
    private final int mtu;

    private final int longestFrame;
    private final List<AX25Header.Digipeater> path;
    private final HeardStations heard;
    private final PIDTable pids = new PIDTable();
    private final LinkServices services;
    private final AX25Roster roster;
    private boolean digipeat;
    private boolean enabled = true;
    private @Nullable AX25DSRModule dsr;

    private final Counter sent;
    private final Counter received;
    private final Counter digipeated;
    private final DropReason truncated;
    private final DropReason malformed;
    private final DropReason badSource;
    private final DropReason otherStation;
    private final DropReason notYetRepeated;
    private final DropReason ownSource;
    private final DropReason noReceiver;
    private final DropReason tooLong;
    private final DropReason disabled;

    /**
     * Makes the layer on top of one that carries bare frames.
     *
     * @throws BadInputException if the callsign is missing, or the layer below cannot carry a full frame
     */
    public AX25Protocol(Context context, Protocol<NoAddress> below, Options options) {
        super(Callsign.TYPE, below);
        Context layer = context.forLayer("ax25");
        this.context = layer;
        this.below = below;
        callsign = options.get(CALLSIGN);
        longestInformation = options.get(MTU);
        mtu = Math.max(
                Math.min(longestInformation, IPv4Packets.MIN_MTU),
                below.xControl(Controls.LIMIT_PAYLOAD.with(longestInformation)).orElse(longestInformation));
        longestFrame = below.xControl(Controls.MTU).orElse(Integer.MAX_VALUE);
        digipeat = options.get(DIGIPEAT);
        path = AX25Header.Digipeater.via(options.get(VIA));
        int headerLength = AX25Header.lengthWith(path.size());
        requireRoom(options, headerLength);
        heard = new HeardStations(layer);

        sent = layer.counter("frames-sent");
        received = layer.counter("frames-received");
        digipeated = layer.counter("frames-digipeated");
        truncated = layer.dropReason("truncated");
        malformed = layer.dropReason("malformed");
        badSource = layer.dropReason("bad-source");
        otherStation = layer.dropReason("other-station");
        notYetRepeated = layer.dropReason("not-yet-repeated");
        ownSource = layer.dropReason("own-source");
        noReceiver = layer.dropReason("no-receiver");
        tooLong = layer.dropReason("too-long");
        disabled = layer.dropReason("disabled");

        controls()
                .answer(Controls.MTU, () -> mtu)
                .answer(Controls.MTU_TOLERANCE, () -> longestInformation - mtu)
                .adjust(Controls.TIMING, timing -> timing.withHeader(headerLength)
                        .withHops(1 + path.size()))
                .adjust(Controls.LOAD, load -> load.withNeighbors(heard.recent()))
                .answer(Callsign.TYPE.localAddress(), () -> callsign)
                .answer(Callsign.TYPE.broadcastAddress(), () -> Callsign.QST)
                .answer(Controls.ARP_HARDWARE_TYPE, () -> ARP_HARDWARE_TYPE)
                .handleSome(Controls.PROTOCOL_NUMBER, pids::pidOf)
                .handle(PIDClaim.CLAIM, this::claim)
                .handle(Controls.SET_ENABLED, this::setEnabled)
                .answer(Controls.OVERHEARS, path::isEmpty)
                .answer(Controls.CLEAR_ONLY, () -> true)
                .handle(SET_DSR_MODULE, this::setDSRModule)
                .answer(HEARD.rows(), heard::rows);
        roster = new AX25Roster(layer, new LinkForBeacons(this, path), options.get(BeaconOptions.FEATURE), controls());
        services = new LinkServices(this, options, controls());
        DIGIPEAT.expose(controls(), () -> digipeat, value -> digipeat = value);

        below.xControl(
                Controls.SET_STATION_HEADER.with(AX25Header.ui(Callsign.QST, callsign, List.of(), AX25Header.PID_FILTER)
                        .pushOnto(Message.allocate(0))));
        link = below.xOpen(Participants.NONE);
        below.xOpenEnable(Participants.NONE.number(), inbound);
    }

    @Override
    protected void push(Participants<Callsign> participants, Message message) {
        send(participants, MESH_HOP_LIMIT, message);
    }

    @Override
    public Session xOpen(Participants<Callsign> participants) {
        return new HopLimitedSession(participants);
    }

    @Override
    public void close() {
        roster.close();
        services.close();
        if (dsr != null) {
            dsr.close();
            dsr.closeAdditions();
        }
        below.xOpenDisable(Participants.NONE.number(), inbound);
        link.close();
    }

    Context context() {
        return context;
    }

    Callsign callsign() {
        return callsign;
    }

    boolean isEnabled() {
        return enabled;
    }

    @Nullable
    AX25DSRModule dsr() {
        return dsr;
    }

    AX25Roster roster() {
        return roster;
    }

    int informationLength() {
        return mtu;
    }

    int longestInformation() {
        return longestInformation;
    }

    Controllable below() {
        return below;
    }

    void requireMeshable(Options dsrOptions, int headerLength) {
        if (!path.isEmpty()) {
            throw new BadInputException(
                    dsrOptions.location(), "DSR finds its own relays, so it cannot use 'via'; remove one of the two");
        }
        requireRoom(dsrOptions, headerLength);
    }

    void undeliverable(Participants<Callsign> participants, Message message) {
        receivers().undeliverable(participants, message);
    }

    boolean hasReceiver(int pid) {
        return receivers().has(pid);
    }

    void transmit(AX25Header header, Message information) {
        transmit(header, information, false);
    }

    /** Sends a frame, which may say that this station understands bursts. */
    void transmit(AX25Header given, Message information, boolean markBursts) {
        boolean priority = information.access() == ChannelAccess.ANSWER
                && given.path().isEmpty()
                && AX25Header.lengthWith(1) + information.length() <= longestFrame;
        AX25Header header = priority ? given.withPriority() : given;
        if (!enabled) {
            disabled.drop(information);
        } else if (information.length() > (dsr == null ? mtu : longestInformation)) {
            tooLong.drop(information);
        } else {
            sent.increment();
            Message frame = header.pushOnto(information.finishChecksum());
            services.sawUI(header, frame.length());
            emit(markBursts ? header.markBursts(frame) : frame);
        }
    }

    /** Sends a whole frame of connected mode, or of another program. */
    void transmitWhole(Message frame) {
        if (enabled) {
            sent.increment();
            emit(frame);
        } else {
            disabled.drop(frame);
        }
    }

    private void emit(Message frame) {
        services.sent(frame);
        link.xPush(frame);
    }

    private void send(Participants<Callsign> participants, int hopLimit, Message message) {
        if (dsr == null) {
            transmit(AX25Header.ui(participants.remote(), callsign, path, participants.number()), message);
        } else {
            dsr.send(participants, hopLimit, message);
        }
    }

    private int claim(PIDClaim claim) {
        pids.claim(claim);
        // On a mesh the PID is inside DSR's header, so the layer below never sees it.
        if (dsr == null) {
            below.xControl(PIDClaim.CLAIM.with(claim));
        }
        return claim.pid();
    }

    private AX25DSRModule setDSRModule(AX25DSRModule module) {
        if (dsr != null || !module.isFor(this)) {
            throw new IllegalStateException("a protocol takes one DSR module, and only one that was made for it");
        }
        dsr = module;
        controls().prefer(module::control);
        services.setMesh(module);
        return module;
    }

    private void receive(Message frame) {
        AX25Header.Form form = AX25Header.check(frame);
        if (form != AX25Header.Form.GOOD) {
            (form == AX25Header.Form.CUT ? truncated : malformed).count();
            return;
        }
        AX25Header header = AX25Header.read(frame);
        if (!header.transmitter().equals(callsign)) {
            heard.heard(header.transmitter());
        }
        services.heard(header, frame);
        int next = header.nextDigipeater();
        // A frame from an address such as QST is still recorded and digipeated, but is not passed up.
        boolean fromStation =
                header.source().isUnicast() && header.transmitter().isUnicast();
        boolean isBeacon = false;
        if (enabled) {
            roster.heard(header, dsr != null && dsr.carries(header));
            isBeacon = !header.source().equals(callsign) && roster.receive(header, frame);
        }
        if (!enabled) {
            disabled.count();
        } else if (dsr != null
                && dsr.carries(header)
                && fromStation
                && !header.transmitter().equals(callsign)) {
            dsr.receive(header, frame);
        } else if (header.source().equals(callsign)) {
            ownSource.count();
        } else if (next >= 0
                && digipeat
                && header.path().get(next).station().normalized().equals(callsign)) {
            digipeated.increment();
            emit(AX25Header.markRepeated(frame, next));
        } else if (isBeacon) {
            received.increment();
        } else if (header.isUI()) {
            services.inspectUI(header, frame);
            receiveUI(header, frame, fromStation);
        } else {
            services.receive(header, frame);
        }
    }

    private void receiveUI(AX25Header header, Message frame, boolean fromStation) {
        Callsign addressee = header.destination().normalized();
        if (!addressee.equals(callsign) && !addressee.equals(Callsign.QST)) {
            otherStation.count();
            if (dsr == null && fromStation && header.isDirect()) {
                receivers()
                        .overheard(
                                new Participants<>(header.destination(), header.source(), header.pid()),
                                frame.pop(header.length()));
            }
        } else if (header.nextDigipeater() >= 0) {
            notYetRepeated.count();
        } else if (!header.source().isUnicast()) {
            badSource.count();
        } else {
            deliver(new Participants<>(addressee, header.source(), header.pid()), frame.pop(header.length()));
        }
    }

    /** Passes up a packet that came in I frames, which have been counted. */
    void passUp(Participants<Callsign> participants, Message packet) {
        receivers().xDemux(participants, packet);
    }

    void deliver(Participants<Callsign> participants, Message information) {
        roster.delivered(participants.remote(), participants.number(), information);
        if (receivers().xDemux(participants, information)) {
            received.increment();
        } else {
            noReceiver.drop(information);
        }
    }

    private boolean setEnabled(boolean wanted) {
        services.setEnabled(wanted);
        enabled = wanted;
        below.xControl(Controls.SET_ENABLED.with(wanted));
        return enabled;
    }

    private void requireRoom(Options options, int headerLength) {
        int room = longestFrame - headerLength;
        if (longestInformation > room) {
            throw options.error(
                    MTU,
                    "the layer below has room for " + room + " bytes of information in a frame, not "
                            + longestInformation + "; set 'mtu' to " + room
                            + " or less, or give that layer a larger buffer");
        }
    }

    private final class HopLimitedSession implements Session {
        private final Participants<Callsign> participants;
        private final ControlTable sessionControls = new ControlTable(AX25Protocol.this);
        private int hopLimit = MESH_HOP_LIMIT;

        HopLimitedSession(Participants<Callsign> participants) {
            this.participants = participants;
            if (dsr != null) {
                dsr.exposeBackPressure(sessionControls, participants.remote());
            }
            sessionControls.handle(Controls.SET_HOP_LIMIT, limit -> {
                hopLimit = Math.max(1, Math.min(limit, DSRFraming.MOST_HOP_LIMIT));
                return hopLimit;
            });
        }

        @Override
        public void xPush(Message message) {
            send(participants, hopLimit, message);
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return sessionControls.xControl(control);
        }

        @Override
        public void close() {}
    }

    private final class Inbound implements Receiver<NoAddress> {
        @Override
        public void xDemux(Participants<NoAddress> participants, Message frame) {
            receive(frame);
        }

        @Override
        public void carrierChanged(boolean up) {
            receivers().carrierChanged(up);
        }
    }
}
