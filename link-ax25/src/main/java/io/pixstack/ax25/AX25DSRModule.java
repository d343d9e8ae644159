package io.pixstack.ax25;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Control;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.arq.ReliableHop;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.DSRFraming;
import io.pixstack.ax25.internal.MeshSegment;
import io.pixstack.ax25.internal.connected.LinkMultiplexer;
import io.pixstack.ax25.internal.connected.MeshHeader;
import io.pixstack.ax25.internal.connected.MeshLinks;
import io.pixstack.dsr.Carrier;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSRModule;
import io.pixstack.dsr.DSRModule.Piece;
import io.pixstack.dsr.DSROptions;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * DSR between callsigns. With it, the layers above an {@link AX25Protocol} see the whole mesh as one link.
 *
 * <pre>{@code
 * ax25.xControl(AX25Protocol.SET_DSR_MODULE.with(new AX25DSRModule(ax25, Options.NONE)));
 * }</pre>
 */
public final class AX25DSRModule extends DSRModule<Callsign> {
    public static final Option<Integer> PID = Option.of(
            "pid",
            OptionType.integer(0, 255),
            DSRFraming.DEFAULT_PID,
            "The PID of DSR frames. Only the default is decoded as DSR.");

    public static final Option<Callsign> BROADCAST = Option.of(
            "broadcast",
            OptionType.scalar("a callsign", Callsign::parse),
            Callsign.CQ,
            "The destination of Route Requests.");

    public static final Option<Boolean> ARQ = Option.of(
            "arq",
            OptionType.BOOLEAN,
            true,
            "Whether to send in bursts to the neighbours that understand them, and so offer an MTU of 1500.");

    /** These options, the reliable hop's {@code compress}, and those of {@link DSROptions}. */
    public static final List<Option<?>> OPTIONS = Stream.concat(
                    Stream.<Option<?>>of(PID, BROADCAST, ARQ, ReliableHop.COMPRESS), DSROptions.ALL.stream())
            .toList();

    /** The {@code dsr} key of a node's {@code ax25} layer: empty for no mesh, or else values for {@link #OPTIONS}. */
    public static final Option<Optional<Options>> FEATURE = Option.of(
            "dsr", OptionType.feature(OPTIONS), Optional.empty(), "Whether to join a mesh that is routed by DSR.");

    private static final int DEFAULT_MAX_HOPS = 8;

    private final AX25Protocol ax25;
    private final Callsign broadcast;
    private final int pid;
    private final @Nullable MeshReliableLink bursts;
    private final MeshFragmenter pieces;
    private final int frameMtu;
    private final DropReason truncated;
    private @Nullable MeshLinks links;

    /**
     * Makes a module for {@link AX25Protocol#SET_DSR_MODULE}.
     *
     * @throws BadInputException if the options do not suit the link
     */
    public AX25DSRModule(AX25Protocol ax25, Options options) {
        super(ax25.context(), carrier(ax25, options), options);
        this.ax25 = ax25;
        this.broadcast = options.get(BROADCAST);
        this.pid = options.get(PID);
        this.truncated = ax25.context().forLayer("dsr").dropReason("truncated");
        if (AX25Header.isIPOrARP(pid)) {
            throw options.error(PID, "that PID is IP's or ARP's; choose another, or leave it out for 0xC9");
        }
        if (broadcast.equals(ax25.callsign())) {
            throw options.error(
                    BROADCAST, "that is this station's own callsign; choose another, or leave it out for CQ");
        }
        pieces = new MeshFragmenter(ax25.context().forLayer("dsr"));
        leaveRoom(ax25.longestInformation() - ax25.informationLength());
        frameMtu = xControl(Controls.MTU).orElseThrow();
        // If the mesh is configured with the reliable hop's PID, the reliable hop takes the next lower one.
        int burstPID = pid == AX25Header.PID_ARQ ? pid - 1 : AX25Header.PID_ARQ;
        bursts = options.get(ARQ) ? new MeshReliableLink(ax25, this, burstPID, options) : null;
        if (bursts != null) {
            setReliableLink(bursts);
        }
    }

    @Override
    protected void transmit(CarrierHeader<Callsign> header, Callsign nextHop, Message message) {
        // Every transmission must identify its station, so a relay names itself as a digipeater.
        List<AX25Header.Digipeater> relay = header.source().equals(ax25.callsign())
                ? List.of()
                : List.of(new AX25Header.Digipeater(ax25.callsign(), true));
        AX25Header frame = AX25Header.ui(header.destination(), header.source(), relay, pid);
        DSRFraming.add(header, message);
        // An acknowledgement goes at once, because the station that waits for it does not allow for quiet times.
        if (bursts == null
                || (message.priority() == Priority.LINK && !header.destination().equals(broadcast))) {
            ax25.transmit(frame, message, bursts != null);
        } else {
            bursts.hop.sendWhenClear(message, clear -> ax25.transmit(frame, clear, true));
        }
    }

    @Override
    protected ChannelLoad channelLoad() {
        return ChannelLoad.of(ax25);
    }

    @Override
    protected List<Piece> fragment(CarrierHeader<Callsign> header, int protocolNumber, Message payload, int room) {
        return bursts == null ? List.of() : MeshFragmenter.cut(protocolNumber, payload, room);
    }

    @Override
    protected void deliver(CarrierHeader<Callsign> header, int protocolNumber, Message payload) {
        Piece packet = protocolNumber == MeshSegment.PID && !ax25.hasReceiver(MeshSegment.PID)
                ? pieces.join(header, payload)
                : new Piece(protocolNumber, payload);
        if (packet != null && pieces.isNew(header, packet.protocolNumber(), packet.payload(), frameMtu)) {
            Callsign to = header.destination().equals(broadcast) ? Callsign.QST : header.destination();
            if (links != null && isLinkFrame(packet.protocolNumber(), packet.payload())) {
                links.receive(header.source(), to.equals(Callsign.QST), packet.payload());
            } else {
                ax25.deliver(new Participants<>(to, header.source(), packet.protocolNumber()), packet.payload());
            }
        }
    }

    @Override
    protected void undeliverable(CarrierHeader<Callsign> header, int protocolNumber, Message payload) {
        if (links != null && isLinkFrame(protocolNumber, payload)) {
            links.undeliverable(payload);
        } else {
            ax25.undeliverable(new Participants<>(header.source(), header.destination(), protocolNumber), payload);
        }
    }

    /** Lets an interface's links cross this mesh. */
    void carry(LinkMultiplexer multiplexer) {
        links = multiplexer.join(new MeshForLinks(this, ax25));
    }

    int pid() {
        return pid;
    }

    List<List<Callsign>> paths() {
        return cachedPaths();
    }

    OptionalInt hopsTo(Callsign station) {
        return routeLength(station);
    }

    /** Gives a frame of plain AX.25 to {@code link} as soon as it would spoil no exchange of the reliable hop. */
    void sendWhenClear(Message frame, Consumer<Message> link) {
        if (bursts == null) {
            link.accept(frame);
        } else {
            bursts.hop.sendWhenClear(frame, link);
        }
    }

    /** Learns of a plain link's frame, for which bursts should leave room. */
    void heardConnected(AX25Header header) {
        if (bursts != null) {
            bursts.hop.heard(header.transmitter(), true);
        }
        if (links != null) {
            links.heardPlain(header.source());
        }
    }

    boolean isFor(AX25Protocol protocol) {
        return ax25.equals(protocol);
    }

    boolean carries(AX25Header header) {
        return (header.isUI() && header.pid() == pid && header.nextDigipeater() < 0)
                || (bursts != null && bursts.carries(header));
    }

    /** Answers for DSR and for the reliable hop under it. */
    <R> Optional<R> control(Control<R> control) {
        return xControl(control).or(() -> bursts == null ? Optional.empty() : bursts.hop.xControl(control));
    }

    /** Closes what this class adds to DSR, whose own {@code close} is final. */
    void closeAdditions() {
        pieces.close();
        if (bursts != null) {
            bursts.hop.close();
        }
    }

    void missed(Callsign neighbor) {
        linkMissed(neighbor);
    }

    boolean isCongested() {
        return isRelayCongested();
    }

    void send(Participants<Callsign> participants, int hopLimit, Message message) {
        Callsign to = participants.remote().equals(Callsign.QST) ? broadcast : participants.remote();
        xPush(
                new CarrierHeader<>(ax25.callsign(), to, hopLimit, 0, 0),
                participants.number(),
                message.finishChecksum());
    }

    /** Takes a whole frame that it {@link #carries}. */
    void receive(AX25Header header, Message frame) {
        boolean understandsBursts = header.isMarkedForBursts(frame);
        Message information = frame.pop(header.length());
        if (bursts != null && bursts.carries(header)) {
            bursts.receive(header, information);
            linkHeard(header.source());
        } else if (information.length() < DSRFraming.FIXED_LENGTH) {
            truncated.drop(information);
        } else {
            if (bursts != null) {
                bursts.heardPlain(
                        header.transmitter(),
                        understandsBursts,
                        !header.destination().equals(broadcast));
            }
            processDSROptions(DSRFraming.remove(header, information), information);
        }
    }

    void receiveInBurst(Callsign transmitter, Message packet) {
        if (packet.length() < DSRFraming.ENDS_LENGTH + DSRFraming.FIXED_LENGTH) {
            truncated.drop(packet);
        } else {
            CarrierHeader<Callsign> header = DSRFraming.removeWithEnds(packet);
            ax25.roster().relayed(header.source(), transmitter);
            processFromReliableLink(header, packet);
        }
    }

    private static boolean isLinkFrame(int protocolNumber, Message payload) {
        return protocolNumber == MeshHeader.PID && MeshHeader.starts(payload);
    }

    private static Carrier<Callsign> carrier(AX25Protocol ax25, Options options) {
        int relayedHeader = AX25Header.lengthWith(1);
        ax25.requireMeshable(options, relayedHeader);
        return new Carrier<>(
                Callsign.TYPE,
                ax25.callsign(),
                options.get(BROADCAST),
                ax25.longestInformation() - DSRFraming.EXTRA_LENGTH,
                LinkTiming.of(ax25.below()).withHeader(relayedHeader + DSRFraming.EXTRA_LENGTH),
                ax25.below().xControl(Controls.FEEDBACK).orElse(TransmitFeedback.Level.NONE),
                true,
                1,
                DEFAULT_MAX_HOPS);
    }
}
