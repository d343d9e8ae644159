package io.pixstack.arq;

import io.pixstack.api.BackPressure;
import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Table;
import io.pixstack.arq.internal.HopEndpoint;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reliable delivery to the neighbours on one link, for a protocol to build in. Each packet's {@link TransmitFeedback}
 * is told {@code DELIVERED}, {@code UNREACHABLE} or {@code DROPPED}.
 *
 * @param <A> the link's address type
 */
public final class ReliableHop<A extends Address> implements Component {
    /** The longest packet, whatever the link's frames hold. */
    public static final int MTU = HopEndpoint.MTU;

    /**
     * The EtherType of the hop's frames. It is not registered, and keynet and auth already use the two that are
     * reserved for local experiments.
     */
    public static final int ETHER_TYPE = 0xa7c7;

    public static final Option<Boolean> COMPRESS = Option.optional(
            "compress",
            OptionType.BOOLEAN,
            "Whether to deflate a burst when that makes it shorter (true; false on a link faster than 10 Mbit/s).");

    public static final Table NEIGHBORS = new Table(
            "arq",
            "The neighbours of the reliable hop, and what waits for each",
            "neighbor",
            "state",
            "packets",
            "bytes",
            "failures",
            "held-for");

    private static final long MAX_COMPRESSED_BIT_RATE = 10_000_000;

    private final Protocol<A> below;
    private final int number;
    private final A home;
    private final HopEndpoint<A> endpoint;
    private final Receiver<A> inbound = new Inbound();
    private final ControlTable controls = new ControlTable();

    /**
     * Starts to take the frames that have a protocol number on a link.
     *
     * @throws BadInputException if the link's frames are too short
     */
    public ReliableHop(Context context, Protocol<A> below, int number, Options options, HopListener<A> listener) {
        int frame = Controls.frameMtu(below).orElse(Integer.MAX_VALUE);
        if (frame < HopEndpoint.MIN_FRAME) {
            throw new BadInputException(
                    options.location(),
                    "arq needs frames of " + HopEndpoint.MIN_FRAME + " bytes, and the layer below takes " + frame
                            + "; raise its mtu");
        }
        this.below = below;
        this.number = number;
        home = Participants.broadcastOn(below, number).local();
        endpoint = new HopEndpoint<>(context.forLayer("arq"), below, number, listener);
        endpoint.setCompress(options.find(COMPRESS).orElse(LinkTiming.of(below).bitRate() <= MAX_COMPRESSED_BIT_RATE));
        COMPRESS.expose(controls, endpoint::compresses, endpoint::setCompress);
        controls.answer(NEIGHBORS.rows(), endpoint::rows);
        below.xOpenEnable(number, inbound);
    }

    /**
     * Queues a packet for one neighbour.
     *
     * @param protocolNumber from 0 to 65535, for the neighbour's listener; 0 adds no bytes to the packet
     * @param flow packets that have the same value keep their order, and share the link fairly with other flows
     * @param identity 0, or a value that identifies the packet if it is sent again after {@code UNREACHABLE}. A
     *     neighbour that has restarted meanwhile is then not given the packet a second time
     */
    public void send(A neighbor, int protocolNumber, Message packet, long flow, long identity) {
        endpoint.send(
                neighbor,
                Participants.requireNumberFits(protocolNumber, Short.SIZE, "the reliable hop"),
                packet,
                flow,
                identity);
    }

    /** Gives a frame of another protocol, such as a broadcast, to {@code link} as soon as it would spoil no exchange. */
    public void sendWhenClear(Message frame, Consumer<Message> link) {
        endpoint.sendWhenClear(frame, link);
    }

    /**
     * Reports that a frame of another protocol was heard.
     *
     * @param wantsChannel whether the frame shows that its station has traffic, for which bursts should leave room
     */
    public void heard(A transmitter, boolean wantsChannel) {
        endpoint.heardOther(transmitter, wantsChannel);
    }

    /** Returns whether the queue for a neighbour has room. */
    public boolean hasRoom(A neighbor) {
        return endpoint.hasRoom(neighbor);
    }

    /** Returns whether the queues for all neighbours have room. */
    public boolean hasRoom() {
        return endpoint.hasRoom();
    }

    /** Returns the list of waiting senders, which the hop releases whenever its queues shrink. */
    public BackPressure backPressure() {
        return endpoint.backPressure();
    }

    /** Answers for {@link #COMPRESS} and {@link #NEIGHBORS}. */
    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public void close() {
        below.xOpenDisable(number, inbound);
        endpoint.close();
    }

    private final class Inbound implements Receiver<A> {
        @Override
        public void xDemux(Participants<A> participants, Message frame) {
            // This end's own address need not be a unicast one: a socket may listen on 0.0.0.0.
            A to = participants.local();
            endpoint.received(participants, frame, to.isUnicast() || to.equals(home));
        }

        @Override
        public void overheard(Participants<A> participants, Message frame) {
            endpoint.received(participants, frame, false);
        }
    }
}
