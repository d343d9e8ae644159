package io.pixstack.tcp;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;

/** An IPv4 address and a TCP port. */
public record TCPAddress(IPv4Address host, int port) implements Address {
    public TCPAddress {
        if (port < 0 || port > 0xffff) {
            throw new IllegalArgumentException(port + " is not a TCP port, from 0 to 65535");
        }
    }

    /** Reads the form 10.44.0.3:22. */
    public static TCPAddress parse(String text) {
        HostPort written = HostPort.parse(text);
        return new TCPAddress(IPv4Address.parse(written.host()), written.port());
    }

    @Override
    public boolean isUnicast() {
        return host.isUnicast() && port != 0;
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
