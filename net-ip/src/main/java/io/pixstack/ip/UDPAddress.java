package io.pixstack.ip;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;

/** An IPv4 address and a UDP port. */
public record UDPAddress(IPv4Address host, int port) implements Address {
    public static final AddressType<UDPAddress> TYPE = new AddressType<>("UDP addresses", 6) {
        @Override
        public UDPAddress read(Message message, int offset) {
            return new UDPAddress(IPv4Address.TYPE.read(message, offset), message.getU16(offset + 4));
        }

        @Override
        public void write(UDPAddress address, Message message, int offset) {
            message.setInt(offset, address.host().bits()).setU16(offset + 4, address.port());
        }

        @Override
        public UDPAddress parse(String text) {
            return UDPAddress.parse(text);
        }
    };

    public UDPAddress {
        checkPort(port);
    }

    /** Reads the form 10.44.0.1:7. */
    public static UDPAddress parse(String text) {
        HostPort written = HostPort.parse(text);
        return new UDPAddress(IPv4Address.parse(written.host()), written.port());
    }

    @Override
    public boolean isUnicast() {
        return host.isUnicast() && port != 0;
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }

    static void checkPort(int port) {
        if (port < 0 || port > 0xffff) {
            throw new IllegalArgumentException(port + " is not a UDP port, from 0 to 65535");
        }
    }
}
