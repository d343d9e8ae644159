package io.pixstack.sim.internal.media;

import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.sim.media.MediumProvider;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.PortSetup;
import java.util.Optional;

/** Stands in for sockets, Ethernet adapters and plain wires. */
public final class WireMedium extends AbstractProvider implements MediumProvider {
    public WireMedium() {
        super("wire", "Cables and UDP sockets, on links only.");
    }

    @Override
    public boolean isFallback() {
        return true;
    }

    @Override
    public Optional<Port> create(PortSetup setup) {
        if (setup.device() instanceof DeviceSpec.Datagram socket) {
            return Optional.of(new DatagramPort(setup, socket));
        }
        if (setup.device() instanceof DeviceSpec.Ethernet && setup.field().isEmpty()) {
            return Optional.of(new EthernetPort(setup));
        }
        return setup.device() instanceof DeviceSpec.Wire ? Optional.of(new WirePort(setup)) : Optional.empty();
    }
}
