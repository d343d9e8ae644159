package io.pixstack.linkstate;

import io.pixstack.api.Context;
import io.pixstack.api.StackInterface;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** OSPF on one interface, while that is up: its neighbours, and who is designated among them (section 9). */
final class OSPFInterface {
    static final IPv4Address ALL_ROUTERS = IPv4Address.parse("224.0.0.5");
    static final IPv4Address DESIGNATED_ROUTERS = IPv4Address.parse("224.0.0.6");
    static final int MAX_NEIGHBORS = 255;

    final Area area;
    final Context context;
    final StackInterface via;
    final Settings.Link settings;
    final int address;
    final IPv4Prefix prefix;
    final Mismatches mismatches;
    final OSPFChannel channel;
    final OSPFOutput output;
    final AckSender acks;
    final AdjacencyPolicy adjacencies;
    final Hellos hellos;
    final OSPFInput input;

    /** The addresses of the designated router and its backup, or 0. */
    int designated;

    int backup;

    private final Map<Integer, OSPFNeighbor> neighbors = new LinkedHashMap<>();
    private final Timer waiting;

    OSPFInterface(Area area, StackInterface via, Settings.Link settings) {
        this.area = area;
        this.via = via;
        this.settings = settings;
        context = area.context.forInterface(via.name());
        address = via.address().orElseThrow().address().bits();
        prefix = via.address().orElseThrow().prefix();
        waiting = context.timer(this::elect);
        mismatches = new Mismatches(context);
        channel = new OSPFChannel(this);
        output = new OSPFOutput(this);
        acks = new AckSender(this);
        adjacencies = new AdjacencyPolicy(this);
        hellos = new Hellos(this);
        input = new OSPFInput(this);
    }

    void start() {
        if (!settings.passive()) {
            area.ip.joinGroup(ALL_ROUTERS, via);
            if (isBroadcast() && settings.priority() > 0) {
                waiting.start(Duration.ofSeconds(settings.deadSeconds()));
            }
            hellos.start();
        }
    }

    boolean isBroadcast() {
        return settings.network() == OSPFNetwork.BROADCAST;
    }

    boolean isWaiting() {
        return waiting.isRunning();
    }

    boolean isDesignated() {
        return designated == address;
    }

    boolean isBackup() {
        return backup == address;
    }

    boolean isElected() {
        return isDesignated() || isBackup();
    }

    Election.Candidate candidate() {
        return new Election.Candidate(address, area.routerId, settings.priority(), designated, backup);
    }

    Collection<OSPFNeighbor> neighbors() {
        return neighbors.values();
    }

    @Nullable
    OSPFNeighbor neighbor(int at) {
        return neighbors.get(at);
    }

    /** Adds a neighbour, in place of any other at its address, or returns null if there are too many. */
    @Nullable
    OSPFNeighbor addNeighbor(int at, int routerId) {
        OSPFNeighbor old = neighbors.get(at);
        if (old != null) {
            removeNeighbor(old, "its router id has changed");
        }
        if (neighbors.size() >= MAX_NEIGHBORS) {
            return null;
        }
        OSPFNeighbor neighbor = new OSPFNeighbor(this, at, routerId);
        neighbors.put(at, neighbor);
        return neighbor;
    }

    void removeNeighbor(OSPFNeighbor neighbor, String reason) {
        neighbors.remove(neighbor.address);
        neighbor.close(reason);
        neighborChanged();
    }

    void neighborChanged() {
        if (isBroadcast() && !isWaiting()) {
            elect();
        }
        adjacencies.review();
        if (channel.isOverheard()) {
            area.spf.schedule();
        }
    }

    /** Ends the wait, if there is one, and finds the designated router and its backup. */
    void elect() {
        waiting.cancel();
        Election.Result result = Election.hold(
                candidate(),
                neighbors().stream()
                        .filter(OSPFNeighbor::isTwoWay)
                        .map(OSPFNeighbor::candidate)
                        .toList());
        if (result.designated() == designated && result.backup() == backup) {
            return;
        }
        boolean wasElected = isElected();
        designated = result.designated();
        backup = result.backup();
        if (isElected() && !wasElected) {
            area.ip.joinGroup(DESIGNATED_ROUTERS, via);
        } else if (wasElected && !isElected()) {
            area.ip.leaveGroup(DESIGNATED_ROUTERS, via);
        }
        hellos.sendEarly();
        neighbors().forEach(OSPFNeighbor::reviewAdjacency);
        area.linksChanged();
    }

    void close() {
        neighbors().forEach(neighbor -> neighbor.close("the interface is down"));
        neighbors.clear();
        waiting.cancel();
        hellos.close();
        output.close();
        acks.close();
        adjacencies.close();
        if (!settings.passive()) {
            area.ip.leaveGroup(ALL_ROUTERS, via);
        }
        if (isElected()) {
            area.ip.leaveGroup(DESIGNATED_ROUTERS, via);
        }
    }
}
