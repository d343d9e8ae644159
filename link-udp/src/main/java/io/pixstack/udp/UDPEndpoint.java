package io.pixstack.udp;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.HostPort;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * The address of a station on a {@link UDPLink}: a socket address, as written. In a packet it is the port and then the
 * text of the host, cut or padded with zeros to 62 bytes.
 */
public record UDPEndpoint(HostPort socket) implements Address {
    /** Stands for every neighbour. */
    public static final UDPEndpoint BROADCAST = new UDPEndpoint(new HostPort("*", 0));

    private static final int HOST_OFFSET = 2;
    private static final int HOST_BYTES = 62;

    public static final AddressType<UDPEndpoint> TYPE =
            new AddressType<>("socket addresses", HOST_OFFSET + HOST_BYTES) {
                @Override
                public UDPEndpoint read(Message message, int offset) {
                    int length = 0;
                    while (length < HOST_BYTES && message.getU8(offset + HOST_OFFSET + length) != 0) {
                        length++;
                    }
                    String host = new String(message.getBytes(offset + HOST_OFFSET, length), StandardCharsets.US_ASCII);
                    return new UDPEndpoint(new HostPort(host, message.getU16(offset)));
                }

                @Override
                public void write(UDPEndpoint address, Message message, int offset) {
                    byte[] host = address.socket().host().getBytes(StandardCharsets.US_ASCII);
                    message.setU16(offset, address.socket().port())
                            .setBytes(offset + HOST_OFFSET, Arrays.copyOf(host, HOST_BYTES));
                }

                @Override
                public UDPEndpoint parse(String text) {
                    return new UDPEndpoint(HostPort.parse(text));
                }
            };

    @Override
    public boolean isUnicast() {
        return socket.port() != 0 && !socket.host().isEmpty() && !isWildcard();
    }

    @Override
    public String toString() {
        return equals(BROADCAST) ? "*" : socket.toString();
    }

    /** Returns the address at which a socket that is written like this is reached from its own machine. */
    UDPEndpoint reachable() {
        String loopback = socket.host().contains(":") ? "::1" : "127.0.0.1";
        return isWildcard() ? new UDPEndpoint(new HostPort(loopback, socket.port())) : this;
    }

    private boolean isWildcard() {
        return socket.host().equals("0.0.0.0") || socket.host().equals("::");
    }

    /** Returns this address as it is read back from a packet. */
    UDPEndpoint shortened() {
        String host = socket.host();
        return new UDPEndpoint(new HostPort(host.substring(0, Math.min(host.length(), HOST_BYTES)), socket.port()));
    }
}
