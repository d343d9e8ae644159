package io.pixstack.sim.internal.media;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Message;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.file.Pcapng;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.PortSetup;
import io.pixstack.sim.media.Reach;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stands in for a UDP socket: a wire on which a frame reaches only the linked port that its peer names. */
final class DatagramPort extends WirePort {

    final DeviceSpec.Datagram socket;
    private final Set<DatagramPort> linked = new LinkedHashSet<>();
    private final Map<Port, Integer> peers = new HashMap<>();
    /** The port that each peer names, by the peer's index. It is worked out once the links are known. */
    private @Nullable Map<Integer, DatagramPort> named;

    DatagramPort(PortSetup setup, DeviceSpec.Datagram socket) {
        super(setup);
        this.socket = socket;
    }

    @Override
    public String medium() {
        return "socket";
    }

    @Override
    public int captureLinkType() {
        return Pcapng.LINKTYPE_RAW;
    }

    @Override
    public boolean isBroadcast(Message frame) {
        return false;
    }

    @Override
    public List<String> mismatches(List<Port> link) {
        List<String> found = new ArrayList<>();
        // On a larger link two hosts may each know only their router, so two ports that do not list each other are no
        // mistake.
        boolean knowsNobody = link.stream().noneMatch(this::lists);
        for (Port port : link) {
            if (port instanceof DatagramPort other
                    && linked.contains(other)
                    && !lists(other)
                    && (knowsNobody || other.lists(this))) {
                found.add(explain(other));
            }
        }
        return found;
    }

    @Override
    protected void joined(Port other, LinkQuality quality) {
        if (other instanceof DatagramPort port && linked.add(port)) {
            named = null;
        }
    }

    @Override
    List<Reach> reachesTo(int peer) {
        Reach reach = linkTo(named().get(peer));
        return reach == null ? List.of() : List.of(reach);
    }

    @Override
    int peerOf(Port sender) {
        matchPeers();
        return peers.getOrDefault(sender, Device.UNKNOWN_PEER);
    }

    private boolean lists(Port other) {
        return peerOf(other) != Device.UNKNOWN_PEER;
    }

    private String explain(DatagramPort other) {
        HostPort theirs = other.socket.local();
        boolean portListed = socket.peers().stream().anyMatch(peer -> peer.port() == theirs.port());
        return portListed
                ? "the lab cannot tell which neighbour of " + this + " is " + other + ", which listens on " + theirs
                        + "; write its host alike in both nodes, use its node's name as the host, or give it a port of its own"
                : this + " does not list " + other + ", which listens on " + theirs
                        + ", so nothing passes between them; add it to the neighbours of " + this;
    }

    private Map<Integer, DatagramPort> named() {
        matchPeers();
        return requireNonNull(named);
    }

    private void matchPeers() {
        if (named == null) {
            named = PeerMatching.match(socket.peers(), linked);
            peers.clear();
            named.forEach((index, port) -> peers.put(port, index));
        }
    }
}
