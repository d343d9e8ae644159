package io.pixstack.linkstate;

import io.pixstack.api.DropReason;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.Text;
import io.pixstack.ip.routing.Upkeep;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSAText;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends and takes the hellos of one interface (sections 9.5 and 10.5). */
final class Hellos {
    private final OSPFInterface link;
    private final Settings.Link settings;
    private final Timer periodic;
    private final Timer soon;
    private final RateLimit early;
    private final DropReason mismatch;
    private final DropReason tooMany;

    Hellos(OSPFInterface link) {
        this.link = link;
        this.settings = link.settings;
        periodic = link.context.timer(this::tick);
        soon = link.context.timer(this::send);
        early = new RateLimit(link.context, Duration.ofSeconds(settings.helloSeconds()), 4);
        mismatch = link.context.dropReason("hello-mismatch");
        tooMany = link.context.dropReason("too-many-neighbors");
    }

    void start() {
        if (link.channel.slow) {
            // Routers that are switched on together would otherwise collide at every hello.
            soon.start(Durations.min(link.channel.jitter(2), interval().dividedBy(2)));
            periodic.start(
                    Durations.times(interval(), 0.25 + link.context.random().nextDouble()));
        } else {
            tick();
        }
    }

    /**
     * Sends a hello out of turn, which saves a new adjacency up to two intervals. On a slow link it waits, so that one
     * hello serves several newcomers.
     */
    void sendEarly() {
        if (soon.isRunning() || link.channel.isJammed() || !early.tryAcquire()) {
            return;
        }
        if (link.channel.slow) {
            soon.start(link.channel.round().dividedBy(2).plus(link.channel.jitter(1.5)));
        } else {
            send();
        }
    }

    /** A hello that lists nobody ends every adjacency at once. */
    void sayGoodbye() {
        if (!settings.passive()) {
            send(0, 0, 0, List.of());
        }
    }

    /** Returns whether a router's settings let it be a neighbour. If not, the operator is warned. */
    boolean agrees(IPv4Address from, OSPFPacket.Hello hello) {
        Mismatches log = link.mismatches;
        boolean agrees = log.same(from, "hello interval", hello.helloSeconds() + "s", settings.helloSeconds() + "s");
        agrees &= log.same(
                from,
                "dead interval",
                Integer.toUnsignedString(hello.deadSeconds()) + "s",
                settings.deadSeconds() + "s");
        agrees &= log.same(
                from, "kind of area", (hello.options() & LSA.EXTERNAL_ROUTING) == 0 ? "stub" : "normal", "normal");
        if (settings.network() != OSPFNetwork.POINT_TO_POINT) {
            agrees &= log.same(from, "network mask", LSAText.dotted(hello.mask()), LSAText.dotted(link.prefix.mask()));
        }
        if (!link.isBroadcast() && hello.designated() != 0) {
            log.same(from, "network type", "broadcast", Text.word(settings.network()));
        }
        if (!agrees) {
            mismatch.count();
        }
        return agrees;
    }

    /** Adds a neighbour for a hello from an unknown router. Returns null if there is no room. */
    @Nullable
    OSPFNeighbor addNeighbor(int address, int routerId) {
        OSPFNeighbor neighbor = link.addNeighbor(address, routerId);
        if (neighbor == null) {
            tooMany.count();
        } else {
            sendEarly();
        }
        return neighbor;
    }

    void receive(OSPFNeighbor from, OSPFPacket.Hello hello) {
        Election.Candidate before = from.candidate();
        from.heard(hello);
        if (!hello.neighbors().contains(link.area.routerId)) {
            if (from.isTwoWay()) {
                from.oneWay();
                sendEarly();
            }
            return;
        }
        from.twoWay();
        link.adjacencies.review();
        boolean claimsDesignated = hello.designated() == from.address;
        boolean claimsBackup = hello.backup() == from.address;
        if (link.isWaiting() && (claimsBackup || (claimsDesignated && hello.backup() == 0))) {
            link.elect();
        } else if (before.priority() != hello.priority()
                || claimsDesignated != (before.designated() == from.address)
                || claimsBackup != (before.backup() == from.address)) {
            link.neighborChanged();
        }
    }

    void close() {
        periodic.cancel();
        soon.cancel();
    }

    private Duration interval() {
        return Duration.ofSeconds(settings.helloSeconds());
    }

    private void tick() {
        link.area.upkeep(link.via).check(1 + link.neighbors().size());
        send();
        periodic.start(Upkeep.jittered(
                interval(), Duration.ofSeconds(settings.deadSeconds()), link.channel.slow, link.context.random()));
    }

    private void send() {
        soon.cancel();
        send(
                settings.priority(),
                link.designated,
                link.backup,
                link.neighbors().stream().map(neighbor -> neighbor.routerId).toList());
    }

    private void send(int priority, int designated, int backup, List<Integer> neighbors) {
        link.output.transmit(
                OSPFInterface.ALL_ROUTERS,
                new OSPFPacket.Hello(
                        link.prefix.mask(),
                        settings.helloSeconds(),
                        LSA.EXTERNAL_ROUTING,
                        priority,
                        settings.deadSeconds(),
                        designated,
                        backup,
                        neighbors));
    }
}
