package io.pixstack.udp.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.udp.UDPLink;
import java.util.List;

/** The {@code udp} layer of node files. */
public final class UDPLinkProvider implements LayerProvider {
    @Override
    public String name() {
        return "udp";
    }

    @Override
    public String summary() {
        return "A virtual link that carries each packet in a UDP datagram.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(UDPLink.LISTEN, UDPLink.NEIGHBORS, UDPLink.MTU, UDPLink.PATH_RATE);
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        setup.requireBottom();
        return new UDPLink(setup.context(), setup.options());
    }
}
