package io.pixstack.ax25.internal.connected;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.ChannelLoad;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.Addresses;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A link's frames inside DSR packets, to the station that serves the remote callsign. */
final class MeshPath implements LinkPath {
    /** What a frame's place in the sender's order allows. */
    enum Order {
        NEWEST,
        /** Others have overtaken it, so its N(R) is old, but its N(S) still means what it did. */
        LATE,
        TOO_LATE
    }

    /** With the window, this leaves an old N(S) at least half the modulus away from any that is awaited. */
    private static final int MOST_OVERTAKEN = 32;

    private static final int HEADERS = MeshHeader.LENGTH + AX25Header.lengthWith(0) + 1;
    private static final int USUAL_HOPS = 3;

    /** A hop takes a request, an invitation and an acknowledgement, besides the data. */
    private static final int TURNS_PER_HOP = 4;

    /** A station at the edge hears only this much of a jam in the middle. */
    private static final double BUSY = 0.1;

    private static final Duration MARGIN = Duration.ofSeconds(3);

    final int call;
    private final Mesh mesh;
    private final PlainChannel channel;
    private final Addresses addresses;
    private @Nullable Callsign host;
    private int answer;
    private long sent;
    private long echoed;
    private long newest;
    private boolean unreachable;
    private boolean waitsForRoom;
    private Runnable waiter = () -> {};

    MeshPath(Mesh mesh, PlainChannel channel, LinkKey key, int call, @Nullable Callsign host) {
        this.mesh = mesh;
        this.channel = channel;
        this.addresses = new Addresses(key.remote(), key.local(), List.of());
        this.call = call;
        this.host = host;
    }

    /** Returns the station at the far end, or null while it is being sought. */
    @Nullable
    Callsign host() {
        return host;
    }

    void setHost(@Nullable Callsign station) {
        host = station;
    }

    void setAnswer(int given) {
        answer = given;
    }

    boolean carries(MeshHeader header) {
        return header.call() == call && header.answer() == answer;
    }

    /** Returns the most data in a frame. */
    int frameSize() {
        return mesh.mtu() - HEADERS;
    }

    /** Sends a call to every station, or to the neighbours alone. Like ARP, it counts as routing. */
    void broadcast(LinkFrame call, boolean flood) {
        Message packet = wrap(call, flood ? 0 : MeshHeader.PLAIN_FOLLOWS, LinkFrame.EXTENDED);
        // The plain call that follows would overtake an ordinary frame, and be accepted in its place.
        mesh.broadcast(packet.setPriority(Priority.ROUTING).setAccess(ChannelAccess.BURST), flood);
    }

    /** Tells the caller that its callsign is not served here. */
    void sendNotHere() {
        if (host != null) {
            mesh.send(host, wrap(LinkFrame.response(FrameKind.DM, true), MeshHeader.NOT_HERE, LinkFrame.EXTENDED));
        }
    }

    /** Takes the header of a frame that has arrived. */
    Order received(MeshHeader header) {
        unreachable = false;
        int ahead = (short) (header.serial() - newest);
        if (ahead <= 0) {
            return -ahead <= MOST_OVERTAKEN ? Order.LATE : Order.TOO_LATE;
        }
        newest += ahead;
        echoed = sent - ((sent - header.echo()) & 0xffff);
        return Order.NEWEST;
    }

    void undeliverable() {
        unreachable = true;
    }

    @Override
    public long send(LinkFrame frame, int modulus) {
        if (!channel.station.isEnabled()) {
            // The station will not be there to see a last frame through its hop, so it goes as a broadcast.
            broadcast(frame, hops() > 1);
        } else if (host != null) {
            mesh.send(host, wrap(frame, 0, modulus));
        }
        return sent;
    }

    @Override
    public boolean mayHaveArrived(long stamp) {
        return stamp <= echoed;
    }

    @Override
    public boolean isCrowded() {
        return ChannelLoad.of(channel.station.below()).heard() >= BUSY;
    }

    @Override
    public boolean crossesMesh() {
        return true;
    }

    /** The mesh says only whether it has room, so it is asked again for each frame. */
    @Override
    public int claim(int waiting, Runnable whenRoom) {
        waiter = whenRoom;
        if (host != null && !waitsForRoom) {
            waitsForRoom = !mesh.hasRoomOrElse(host, () -> {
                waitsForRoom = false;
                waiter.run();
            });
        }
        return host == null || waitsForRoom ? 0 : 1;
    }

    @Override
    public int overhead() {
        return HEADERS;
    }

    /** Each hop repeats what it loses, so this matters only when a packet has been given up, and can be generous. */
    @Override
    public Duration answerTime(int burstBytes) {
        LinkTiming hop = mesh.timing().withHops(1);
        Duration each = hop.transit(burstBytes).plus(hop.transit(0).multipliedBy(2L * TURNS_PER_HOP));
        return ChannelLoad.of(channel.station.below())
                .stretch(each.multipliedBy(hops()))
                .plus(MARGIN);
    }

    @Override
    public LinkTiming timing() {
        return mesh.timing().withHops(hops());
    }

    @Override
    public Duration gatherTime() {
        return channel.timing.keying().dividedBy(8);
    }

    @Override
    public boolean takeUnreachable() {
        boolean reported = unreachable;
        unreachable = false;
        return reported;
    }

    @Override
    public String describe() {
        return host == null ? "mesh" : "mesh to " + host;
    }

    private int hops() {
        return host == null ? USUAL_HOPS : mesh.hopsTo(host).orElse(USUAL_HOPS);
    }

    private Message wrap(LinkFrame frame, int flags, int modulus) {
        sent++;
        return new MeshHeader(flags, call, answer, (int) sent & 0xffff, (int) newest & 0xffff)
                .pushOnto(frame.write(addresses, modulus));
    }
}
