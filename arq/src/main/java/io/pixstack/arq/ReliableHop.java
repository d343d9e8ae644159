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
import io.pixstack.arq.internal.Station;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reliable delivery to the neighbours on one link, for a protocol to build in. Each packet's {@link TransmitFeedback}
 * hears {@code DELIVERED}, {@code UNREACHABLE} or {@code DROPPED}.
 *
 * @param <A> the link's address type
 */
public final class ReliableHop<A extends Address> implements Component {
    /** The longest packet, whatever the link's frames hold. */
    public static final int MTU = Station.MTU;

    /** The EtherType of its frames. It is not registered: keynet and auth have the two for local experiments. */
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

    private static final long FASTEST_COMPRESSED = 10_000_000;

    private final Protocol<A> below;
    private final int number;
    private final A home;
    private final Station<A> station;
    private final Receiver<A> inbound = new Inbound();
    private final ControlTable controls = new ControlTable();

    /**
     * Starts to take the frames that have a protocol number on a link.
     *
     * @throws BadInputException if the link's frames are too short
     */
    public ReliableHop(Context context, Protocol<A> below, int number, Options options, HopListener<A> listener) {
        int frame = Controls.frameMtu(below).orElse(Integer.MAX_VALUE);
        if (frame < Station.LEAST_FRAME) {
            throw new BadInputException(
                    options.location(),
                    "arq needs frames of " + Station.LEAST_FRAME + " bytes, and the layer below takes " + frame
                            + "; raise its mtu");
        }
        this.below = below;
        this.number = number;
        home = Participants.broadcastOn(below, number).local();
        station = new Station<>(context.forLayer("arq"), below, number, listener);
        station.setCompress(options.find(COMPRESS).orElse(LinkTiming.of(below).bitRate() <= FASTEST_COMPRESSED));
        COMPRESS.expose(controls, station::compresses, station::setCompress);
        controls.answer(NEIGHBORS.rows(), station::rows);
        below.xOpenEnable(number, inbound);
    }

    /**
     * Queues a packet for one neighbour.
     *
     * @param protocolNumber from 0 to 65535, for the neighbour's listener; 0 takes no room
     * @param flow packets that have the same value keep their order, and share the link fairly with other flows
     * @param identity 0, or a value that the packet has again if it is offered again after {@code UNREACHABLE}. A neighbour
     *     that has restarted meanwhile is then not given it a second time
     */
    public void send(A neighbor, int protocolNumber, Message packet, long flow, long identity) {
        station.send(
                neighbor,
                Participants.requireNumberFits(protocolNumber, Short.SIZE, "the reliable hop"),
                packet,
                flow,
                identity);
    }

    /** Gives a frame of another protocol, such as a broadcast, to {@code link} as soon as it would spoil no exchange. */
    public void sendWhenClear(Message frame, Consumer<Message> link) {
        station.sendWhenClear(frame, link);
    }

    /**
     * Learns that a frame of another protocol was heard.
     *
     * @param wantsChannel whether it shows that its station has traffic, for which bursts should leave room
     */
    public void heard(A transmitter, boolean wantsChannel) {
        station.heardOther(transmitter, wantsChannel);
    }

    /** Returns whether the queue for a neighbour has room. */
    public boolean hasRoom(A neighbor) {
        return station.hasRoom(neighbor);
    }

    /** Returns whether the queues for all neighbours have room. */
    public boolean hasRoom() {
        return station.hasRoom();
    }

    /** Returns the list of waiting senders, which it releases whenever its queues shrink. */
    public BackPressure backPressure() {
        return station.backPressure();
    }

    /** Answers for {@link #COMPRESS} and {@link #NEIGHBORS}. */
    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public void close() {
        below.xOpenDisable(number, inbound);
        station.close();
    }

    private final class Inbound implements Receiver<A> {
        @Override
        public void xDemux(Participants<A> participants, Message frame) {
            // This end's own address need not be one host's: a socket may listen on 0.0.0.0.
            A to = participants.local();
            station.received(participants, frame, to.isUnicast() || to.equals(home));
        }

        @Override
        public void overheard(Participants<A> participants, Message frame) {
            station.received(participants, frame, false);
        }
    }
}
