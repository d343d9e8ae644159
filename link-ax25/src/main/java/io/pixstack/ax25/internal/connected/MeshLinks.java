package io.pixstack.ax25.internal.connected;

import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.LinkFrame;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes the frames that cross a mesh to their links, accepts calls, and remembers which station serves which callsign. */
public final class MeshLinks {
    private static final int MOST_REMEMBERED = 256;
    private static final int ANSWERS_AT_ONCE = 16;
    private static final int CALLS_IGNORED = 2;
    private static final int RECENT_CALLS = 4096;

    /** A frame out of a DSR packet. Its key is as the frame's addressee sees it. */
    private record Unwrapped(MeshHeader header, LinkKey key, LinkFrame frame) {}

    private record Name(LinkKey key, int call, int answer) {
        static Name of(Unwrapped in) {
            return new Name(in.key(), in.header().call(), in.header().answer());
        }
    }

    private final LinkSettings settings;
    private final PlainChannel channel;
    private final ChannelUsers users;
    private final LinkTable links;
    private final Mesh mesh;
    private final Map<Callsign, Callsign> hosts = new RecentMap<>(() -> MOST_REMEMBERED);
    private final Set<Callsign> plainStations = Collections.newSetFromMap(new RecentMap<>(() -> MOST_REMEMBERED));

    /** The calls that were accepted here, and the answers that were taken. Their repeats may outlive the link. */
    private final Set<Name> known = Collections.newSetFromMap(new RecentMap<>(() -> MOST_REMEMBERED));

    private final Map<LinkKey, Integer> ignoredCalls = new RecentMap<>(() -> MOST_REMEMBERED);
    private final RateLimit answers;
    private final DropReason otherStation;
    private @Nullable Integer lastCall;

    MeshLinks(LinkSettings settings, PlainChannel channel, ChannelUsers users, LinkTable links, Mesh mesh) {
        this.settings = settings;
        this.channel = channel;
        this.users = users;
        this.links = links;
        this.mesh = mesh;
        answers = new RateLimit(settings.context, channel.timing.transit(0).multipliedBy(4), ANSWERS_AT_ONCE);
        otherStation = settings.context.dropReason("other-station");
    }

    /** Takes a packet that a station has sent to this one, or to all. */
    public void receive(Callsign station, boolean broadcast, Message packet) {
        Unwrapped in = unwrap(packet);
        if (in == null) {
            settings.malformed.drop(packet);
            return;
        }
        LinkTable.Link link = links.find(in.key());
        MeshPath path = link == null ? null : meshPathOf(link.connection());
        boolean sameCall = path != null && path.call == in.header().call();
        if (in.frame().kind() == FrameKind.SABME) {
            if (sameCall && link != null && link.connection() instanceof DataLink open) {
                open.calledAgain(in.frame(), true);
            } else {
                called(station, broadcast, in, link);
            }
        } else if (broadcast && (in.frame().kind() != FrameKind.DM || !sameCall)) {
            otherStation.count();
        } else if (sameCall && link != null && path != null && link.connection() instanceof Call call) {
            answered(call, path, station, in);
        } else if (link != null
                && path != null
                && path.carries(in.header())
                && link.connection() instanceof DataLink open) {
            receive(open, path, in);
        } else {
            settings.noLink.drop(packet);
            if (in.frame().isPoll() || (in.frame().kind() == FrameKind.UA && !known.contains(Name.of(in)))) {
                refuse(station, in, in.frame().isPoll());
            }
        }
    }

    /** Takes back a packet for which DSR found no route. */
    public void undeliverable(Message packet) {
        Unwrapped out = unwrap(packet);
        LinkTable.Link link = out == null ? null : links.find(out.key().reversed());
        MeshPath path = link == null ? null : meshPathOf(link.connection());
        if (out != null && path != null && path.call == out.header().call()) {
            path.undeliverable();
        }
    }

    /** Learns that a station has sent a frame of a plain link, to anyone. */
    public void heardPlain(Callsign source) {
        plainStations.add(source);
    }

    void start(Call call, LinkKey key) {
        Callsign remote = key.remote();
        // Only an answer puts it back, so a station that has gone is not tried again.
        Callsign host = hosts.remove(remote);
        MeshPath path = new MeshPath(mesh, channel, key, nextCall(), host);
        call.start(new MeshSearch(settings, mesh, path, remote, plainStations.contains(remote)));
    }

    /**
     * Returns whether to ignore a plain call, because it comes from a station of the mesh whose call across the mesh was
     * lost and will come again. A station that goes on calling is another program on that TNC, and is answered.
     */
    boolean prefersMeshFor(LinkKey key) {
        if (mesh.hopsTo(hosts.getOrDefault(key.remote(), key.remote())).isEmpty()) {
            return false;
        }
        return ignoredCalls.merge(key, 1, Integer::sum) <= CALLS_IGNORED;
    }

    /** Calls count on from a random start, so that a late one can be told from that of a station that has restarted. */
    private int nextCall() {
        lastCall = lastCall == null ? settings.context.random().nextInt() : lastCall + 1;
        return lastCall;
    }

    private static boolean isOlder(Unwrapped call, @Nullable Connection current) {
        MeshPath path = current == null ? null : meshPathOf(current);
        return path != null && Integer.compareUnsigned(path.call - call.header().call(), RECENT_CALLS) < 0;
    }

    /** Any frame but DM shows that the call was accepted, even if the UA was lost. */
    private void answered(Call call, MeshPath path, Callsign station, Unwrapped in) {
        DataLink link = call.receive(path, station, in.header(), in.frame());
        if (link != null) {
            learn(in.key().remote(), station);
            known.add(Name.of(in));
            if (in.frame().kind() == FrameKind.UA) {
                path.received(in.header());
            } else {
                receive(link, path, in);
            }
        }
    }

    private void receive(DataLink link, MeshPath path, Unwrapped in) {
        LinkFrame frame = in.frame();
        MeshPath.Order order = path.received(in.header());
        if (order == MeshPath.Order.NEWEST || frame.kind() == FrameKind.DM) {
            link.receive(frame);
        } else if (order == MeshPath.Order.LATE && frame.kind().isNumbered()) {
            link.receiveLate(frame);
        } else {
            settings.outOfSequence.drop(frame.info());
        }
    }

    private void called(Callsign station, boolean broadcast, Unwrapped in, LinkTable.@Nullable Link link) {
        LinkKey key = in.key();
        Connection connection = link == null ? null : link.connection();
        if (known.contains(Name.of(in)) || isOlder(in, connection)) {
            settings.duplicate.count();
            refuse(station, in, true);
        } else if (link != null && connection instanceof Call call) {
            crossed(link.stream(), call, station, in);
        } else if (connection instanceof DataLink open && !open.path().crossesMesh()) {
            // The caller's plain call got here first. If the caller has since lost that link, a poll will show it.
            settings.unexpected.count();
            open.checkPeer();
        } else if (!links.isServed(key.local())) {
            otherStation.count();
            if (!broadcast && answers.tryAcquire()) {
                pathBack(station, in).sendNotHere();
            }
        } else {
            if (connection instanceof DataLink open) {
                open.lose(Reason.RESET, "started the link afresh");
            }
            accept(station, in);
        }
    }

    private void accept(Callsign station, Unwrapped in) {
        LinkKey key = in.key();
        MeshPath back = acceptingPath(station, in);
        LinkParameters parameters = LinkParameters.acrossMesh(back.frameSize());
        if (!users.isHeld(key) && links.accept(key, in.frame(), back, parameters, links.acceptorOf(key.local()))) {
            known.add(Name.of(in));
            learn(key.remote(), station);
        } else if (!in.header().has(MeshHeader.PLAIN_FOLLOWS)) {
            settings.refused.count();
            // A program that shares the channel may take the call, if it comes in plain AX.25.
            if (users.isEmpty() || mesh.hopsTo(station).orElse(0) != 1) {
                refuse(station, in, true);
            } else if (answers.tryAcquire()) {
                pathBack(station, in).sendNotHere();
            }
        }
    }

    /** Both stations call at once. The call from the lower callsign stands, and the other end takes it as its answer. */
    private void crossed(LinkStream stream, Call call, Callsign station, Unwrapped in) {
        if (in.key().local().compareTo(in.key().remote()) < 0 || call.meshPath() == null) {
            settings.unexpected.count();
            return;
        }
        call.end();
        MeshPath back = acceptingPath(station, in);
        known.add(Name.of(in));
        new DataLink(settings, back, LinkParameters.acrossMesh(back.frameSize()), stream).offer(true, () -> {});
    }

    private void refuse(Callsign station, Unwrapped in, boolean isFinal) {
        if (answers.tryAcquire()) {
            pathBack(station, in).send(LinkFrame.response(FrameKind.DM, isFinal), LinkFrame.EXTENDED);
        }
    }

    private void learn(Callsign callsign, Callsign station) {
        hosts.put(callsign, station);
        plainStations.remove(callsign);
        ignoredCalls.keySet().removeIf(key -> key.remote().equals(callsign));
    }

    private MeshPath acceptingPath(Callsign station, Unwrapped in) {
        MeshPath path = pathBack(station, in);
        path.setAnswer(settings.context.random().nextInt(1, 1 << 16));
        return path;
    }

    private MeshPath pathBack(Callsign station, Unwrapped in) {
        MeshPath path = new MeshPath(mesh, channel, in.key(), in.header().call(), station);
        path.setAnswer(in.header().answer());
        path.received(in.header());
        return path;
    }

    private static @Nullable MeshPath meshPathOf(Connection connection) {
        if (connection instanceof Call call) {
            return call.meshPath();
        }
        return connection.path() instanceof MeshPath path ? path : null;
    }

    private @Nullable Unwrapped unwrap(Message packet) {
        Message bytes = packet.view();
        MeshHeader header = MeshHeader.read(bytes);
        if (header == null || AX25Header.check(bytes) != AX25Header.Form.GOOD) {
            return null;
        }
        AX25Header addresses = AX25Header.read(bytes);
        LinkFrame frame = LinkFrame.read(addresses, bytes, LinkFrame.EXTENDED);
        if (frame == null
                || !addresses.source().isUnicast()
                || !addresses.destination().isUnicast()) {
            return null;
        }
        Station station = settings.station;
        LinkKey key = new LinkKey(station.normalize(addresses.destination()), station.normalize(addresses.source()));
        return key.local().equals(key.remote()) ? null : new Unwrapped(header, key, frame);
    }
}
