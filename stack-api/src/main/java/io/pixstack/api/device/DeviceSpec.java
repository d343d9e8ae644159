package io.pixstack.api.device;

import io.pixstack.api.address.HostPort;
import java.util.List;

/** The kinds of device that the built-in media stand in for. */
public sealed interface DeviceSpec extends DeviceModel {
    @Override
    String name();

    /** Returns the model itself if it is of a built-in kind, and otherwise a plain wire with its name. */
    static DeviceSpec nearest(DeviceModel model) {
        return model instanceof DeviceSpec spec ? spec : new Wire(model.name());
    }

    /** The way to the operating system's own IP stack. A lab has no such host, so there it never gets a carrier. */
    record Host(String name) implements DeviceSpec {}

    /**
     * A radio modem that speaks KISS over a stream of bytes.
     *
     * @param airRate bits a second on the air
     * @param port the TNC's port that the radio is on
     */
    record TNC(String name, int airRate, int port) implements DeviceSpec {}

    /**
     * An Ethernet adapter. A frame runs from the destination address to the end of the payload.
     *
     * @param address the 48 bits of the station's MAC address
     */
    record Ethernet(String name, long address) implements DeviceSpec {}

    /** A wire on which every frame reaches every other end. */
    record Wire(String name) implements DeviceSpec {}

    /**
     * A UDP socket on the machine's own network. A frame is one datagram, to or from one peer.
     *
     * @param peers all different; a {@link Device} names each by its index here
     */
    record Datagram(HostPort local, List<HostPort> peers) implements DeviceSpec {
        public Datagram {
            peers = List.copyOf(peers);
        }

        @Override
        public String name() {
            return local.toString();
        }
    }
}
