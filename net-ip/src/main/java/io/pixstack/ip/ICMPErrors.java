package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.Message;
import io.pixstack.api.StackInterface;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.RateLimit;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reports dropped packets to their sources, when RFC 1812 allows (4.3.2.7) and no faster than a limit (4.3.2.8). */
final class ICMPErrors implements InterfaceListener {
    static final int BURST = 10;
    private static final int LONGEST_ERROR = 576;
    private static final int MIN_QUOTED_DATA = 8;
    private static final int HEADERS = IPHeader.MIN_LENGTH + ICMPHeader.LENGTH;
    private static final Duration SHORTEST_INTERVAL = Duration.ofMillis(10);

    /** Errors may take about one part in this many of a link's time. */
    private static final int SHARE_OF_LINK = 10;

    private final Context context;
    private final IPInterfaces interfaces;
    private final IPOutput output;
    private final Optional<Duration> interval;
    private final IPProtocol.ErrorsAbout about;
    private final Map<StackInterface, RateLimit> limits = new HashMap<>();
    private final Counter sent;
    private final Counter rateLimited;

    ICMPErrors(
            Context context,
            IPInterfaces interfaces,
            IPOutput output,
            Optional<Duration> interval,
            IPProtocol.ErrorsAbout about) {
        this.about = about;
        this.context = context;
        this.interfaces = interfaces;
        this.output = output;
        this.interval = interval;
        sent = context.counter("errors-sent");
        rateLimited = context.counter("errors-rate-limited");
    }

    void unreachable(Message packet, int code) {
        send(packet, ICMPHeader.UNREACHABLE, code, 0);
    }

    void fragmentationNeeded(Message packet, int mtu) {
        send(packet, ICMPHeader.UNREACHABLE, ICMPHeader.FRAGMENTATION_NEEDED, mtu);
    }

    void timeExceeded(Message packet, int code) {
        send(packet, ICMPHeader.TIME_EXCEEDED, code, 0);
    }

    void parameterProblem(Message packet, int pointer) {
        send(packet, ICMPHeader.PARAMETER_PROBLEM, 0, pointer << 24);
    }

    @Override
    public void removed(StackInterface removed) {
        limits.remove(removed);
    }

    private void send(Message packet, int type, int code, int parameter) {
        if (!mayReport(packet)) {
            return;
        }
        // The source is the address that the packet was sent to if that is ours, and else the outgoing interface's.
        int from = IPHeader.destination(packet);
        int to = IPHeader.source(packet);
        IPSession session = output.open(from, to, ICMPHeader.PROTOCOL);
        IPInterface<?> egress = session.egress();
        int longest = IPHeader.MAX_DATAGRAM;
        if (!interfaces.isLocal(to)) {
            if (egress == null) {
                return;
            }
            if (!limits.computeIfAbsent(egress.owner(), unused -> newLimit(egress))
                    .tryAcquire()) {
                rateLimited.increment();
                return;
            }
            longest = Math.min(LONGEST_ERROR, egress.frameMtu());
        }
        int quoted = Math.min(packet.length(), Math.max(longest - HEADERS, IPHeader.length(packet) + MIN_QUOTED_DATA));
        sent.increment();
        session.setTypeOfService(IPHeader.INTERNETWORK_CONTROL | (IPHeader.typeOfService(packet) & 0x1e))
                .xPush(ICMPHeader.push(Message.of(packet.getBytes(0, quoted)), type, code, parameter));
    }

    private boolean mayReport(Message packet) {
        if (!IPHeader.isPresent(packet)
                || IPHeader.fragmentOffset(packet) != 0
                || !interfaces.isHost(IPHeader.source(packet))
                || !interfaces.isHost(IPHeader.destination(packet))) {
            return false;
        }
        int payload = IPHeader.length(packet);
        if (about == IPProtocol.ErrorsAbout.ECHOES && !interfaces.isLocal(IPHeader.source(packet))) {
            return IPHeader.protocol(packet) == ICMPHeader.PROTOCOL
                    && packet.length() >= payload + ICMPHeader.LENGTH
                    && packet.getU16(payload) == ICMPHeader.ECHO_REQUEST << Byte.SIZE;
        }
        return IPHeader.protocol(packet) != ICMPHeader.PROTOCOL
                || (packet.length() > payload && ICMPHeader.isQuery(packet.getU8(payload)));
    }

    private RateLimit newLimit(IPInterface<?> egress) {
        Duration airtime = egress.timing().airtime(Math.min(LONGEST_ERROR, egress.frameMtu()));
        return new RateLimit(
                context, interval.orElse(Durations.max(SHORTEST_INTERVAL, airtime.multipliedBy(SHARE_OF_LINK))), BURST);
    }
}
