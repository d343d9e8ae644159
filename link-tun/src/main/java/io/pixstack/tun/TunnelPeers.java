package io.pixstack.tun;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceSpec;
import java.util.List;
import java.util.stream.Stream;

/** Finds the machines that a node's links reach through the host's own network. */
final class TunnelPeers {
    private TunnelPeers() {}

    /** Returns their names or addresses, as written. */
    static List<String> of(List<DeviceSpec> devices) {
        return devices.stream()
                .flatMap(TunnelPeers::peersOf)
                .map(HostPort::host)
                .distinct()
                .toList();
    }

    private static Stream<HostPort> peersOf(DeviceSpec device) {
        if (device instanceof DeviceSpec.Datagram socket) {
            return socket.peers().stream();
        }
        if (device instanceof DeviceSpec.TNC) {
            try {
                return Stream.of(HostPort.parse(device.name()));
            } catch (BadInputException serialPort) {
                return Stream.empty();
            }
        }
        return Stream.empty();
    }
}
