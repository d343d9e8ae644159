package io.pixstack.rip.internal;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.rip.RIPProtocol;
import java.util.List;

/** The {@code rip} protocol of node files. */
public final class RIPProvider implements ProtocolProvider {
    @Override
    public String name() {
        return "rip";
    }

    @Override
    public String summary() {
        return "Distance-vector routing: RIPv2, or the dialects of .lnx networks.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(
                RIPProtocol.INTERFACES,
                RIPProtocol.DIALECT,
                RIPProtocol.NEIGHBORS,
                RIPProtocol.ORIGINATE,
                RIPProtocol.PASSIVE,
                RIPProtocol.ADVERTISE,
                RIPProtocol.ADVERTISE_WITHIN,
                RIPProtocol.AUTHENTICATION,
                RIPProtocol.UPDATE,
                RIPProtocol.TIMEOUT,
                RIPProtocol.GARBAGE,
                RIPProtocol.MAX_ROUTES);
    }

    @Override
    public List<Table> tables() {
        return List.of(RIPProtocol.ROUTES);
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new RIPProtocol(stack, options);
    }
}
