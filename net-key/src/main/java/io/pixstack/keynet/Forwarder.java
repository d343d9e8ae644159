package io.pixstack.keynet;

import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.keynet.internal.DataFormat;

/** Moves data packets one hop on, or delivers those that are for this node. */
final class Forwarder {
    private final Core core;
    private final int hopLimit;
    private final Counter forwarded;

    Forwarder(Core core) {
        this.core = core;
        hopLimit = core.options.get(KeynetProtocol.HOP_LIMIT);
        forwarded = core.context.counter("packets-forwarded");
    }

    void originate(int type, KeyAddress to, Message body) {
        route(DataFormat.push(body, type, hopLimit, core.identity.address, to));
    }

    void receive(Message packet) {
        if (!DataFormat.isSound(packet)) {
            core.drops.drop(Fault.MALFORMED, packet);
        } else if (!core.links.hasTag(DataFormat.tag(packet))) {
            core.drops.count(Fault.OTHER_HOP);
        } else if (DataFormat.destination(DataFormat.trim(packet)).equals(core.identity.address)) {
            arrive(packet);
        } else if (DataFormat.hopLimit(packet) <= 1) {
            core.drops.drop(Fault.HOP_LIMIT, packet);
        } else if (route(DataFormat.setHopLimit(packet, DataFormat.hopLimit(packet) - 1))) {
            forwarded.increment();
        }
    }

    private void arrive(Message packet) {
        int type = DataFormat.type(packet);
        Destination source = core.routes.find(DataFormat.source(packet));
        packet.pop(DataFormat.HEADER);
        if (source == null) {
            core.drops.drop(Fault.UNKNOWN_SENDER, packet);
        } else if (type == DataFormat.SIGNED) {
            core.signed.receive(source, packet);
        } else {
            core.sessions.receive(source, type, packet);
        }
    }

    private boolean route(Message packet) {
        Destination destination = core.routes.find(DataFormat.destination(packet));
        KeyNeighbor next = destination == null || destination.route == null ? null : destination.route.gateway();
        if (destination == null || next == null) {
            core.drops.drop(Fault.NO_ROUTE, packet);
        } else if (next.link.clearOnly && DataFormat.type(packet) != DataFormat.SIGNED) {
            core.drops.drop(Fault.CANNOT_ENCRYPT, packet);
        } else if (packet.length() > next.link.mtu) {
            core.drops.drop(Fault.TOO_LONG, packet);
        } else {
            destination.used = true;
            next.link.send(next, DataFormat.setTag(packet, next.tag));
            return true;
        }
        return false;
    }
}
