package io.pixstack.driver;

import io.netty.util.NetUtil;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.HostPort;
import java.net.InetSocketAddress;

/** One end of a connection on the machine's own network. */
record HostEndpoint(HostPort name) implements Address {
    static HostEndpoint of(InetSocketAddress socket) {
        return new HostEndpoint(new HostPort(NetUtil.toAddressString(socket.getAddress()), socket.getPort()));
    }

    @Override
    public String toString() {
        return name.toString();
    }
}
