package io.pixstack.ports.internal;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.ports.PortsProtocol;
import java.util.List;

/** The {@code ports} protocol of node files. */
public final class PortsProvider extends AbstractProvider implements ProtocolProvider {
    public PortsProvider() {
        super(
                "ports",
                "Relays TCP connections between the host's programs and the network, without root and on any system.",
                List.of(PortsProtocol.FORWARD, PortsProtocol.EXPOSE, PortsProtocol.MAX_CONNECTIONS));
    }

    @Override
    public List<Table> tables() {
        return List.of(PortsProtocol.PORTS);
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new PortsProtocol(stack, options);
    }

    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return StreamProtocol.find(stack, "tcp").stream().toList();
    }
}
