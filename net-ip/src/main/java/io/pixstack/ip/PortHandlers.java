package io.pixstack.ip;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.ip.internal.IPHeader;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@link PortHandler} of each protocol that has one. */
final class PortHandlers {
    private static final int PORTS_LENGTH = 4;

    private final Map<Integer, PortHandler> byProtocol = new HashMap<>();

    void add(int protocol, PortHandler handler) {
        if (byProtocol.putIfAbsent(protocol, handler) != null) {
            throw new IllegalStateException("IP protocol " + protocol + " has a port handler already");
        }
    }

    void remove(int protocol, PortHandler handler) {
        byProtocol.remove(protocol, handler);
    }

    @Nullable
    PortHandler of(int protocol) {
        return byProtocol.get(protocol);
    }

    /** Returns whether a handler claims a packet that has arrived, or one that an error quotes as sent. */
    boolean claims(Message packet, boolean arrived) {
        PortHandler handler = of(IPHeader.protocol(packet));
        int ports = IPHeader.length(packet);
        if (handler == null || packet.length() < ports + PORTS_LENGTH) {
            return false;
        }
        IPv4Address source = new IPv4Address(IPHeader.source(packet));
        IPv4Address destination = new IPv4Address(IPHeader.destination(packet));
        return arrived
                ? handler.claims(destination, packet.getU16(ports + 2), source, packet.getU16(ports))
                : handler.claims(source, packet.getU16(ports), destination, packet.getU16(ports + 2));
    }
}
