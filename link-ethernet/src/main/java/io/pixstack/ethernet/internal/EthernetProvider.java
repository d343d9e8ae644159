package io.pixstack.ethernet.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.ethernet.EthernetProtocol;
import java.util.List;

/** The {@code ethernet} layer of node files. */
public final class EthernetProvider implements LayerProvider {
    @Override
    public String name() {
        return "ethernet";
    }

    @Override
    public String summary() {
        return "A station on an Ethernet, through one of the host's network devices.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(
                EthernetProtocol.DEVICE,
                EthernetProtocol.MAC,
                EthernetProtocol.DRIVER,
                EthernetProtocol.MTU,
                EthernetProtocol.PATH_RATE);
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        setup.requireBottom();
        return new EthernetProtocol(setup.context(), setup.options());
    }
}
