package io.pixstack.sim.internal.media;

import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.sim.media.MediumProvider;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.PortSetup;
import io.pixstack.sim.media.WiFiOptions;
import java.util.Optional;

/** Stands in for the Ethernet adapters that are on a field. */
public final class WiFiMedium extends AbstractProvider implements MediumProvider {
    public WiFiMedium() {
        super(WiFiOptions.MEDIUM, "802.11 in ad hoc mode, for the Ethernet adapters on a field.", WiFiOptions.ALL);
    }

    @Override
    public boolean isFallback() {
        return true;
    }

    @Override
    public Optional<Port> create(PortSetup setup) {
        if (setup.device() instanceof DeviceSpec.Ethernet adapter
                && setup.field().isPresent()) {
            return Optional.of(new WiFiPort(setup, adapter, setup.field().get()));
        }
        return Optional.empty();
    }
}
