package io.pixstack.sim.internal.media;

import io.pixstack.api.config.Option;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.media.MediumProvider;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.PortSetup;
import io.pixstack.sim.media.WiFiOptions;
import java.util.List;
import java.util.Optional;

/** Stands in for the Ethernet adapters that are on a field. */
public final class WiFiMedium implements MediumProvider {
    @Override
    public String name() {
        return "wifi";
    }

    @Override
    public String summary() {
        return "How the 802.11 adapters work.";
    }

    @Override
    public List<Option<?>> options() {
        return WiFiOptions.ALL;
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
