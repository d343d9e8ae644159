package io.pixstack.tun.internal;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.tun.TUNProtocol;
import java.util.List;

/** The {@code tun} protocol of node files. */
public final class TUNProvider implements ProtocolProvider {
    @Override
    public String name() {
        return "tun";
    }

    @Override
    public String summary() {
        return "Lets the host's own programs use the node's address and routes, through a Linux TUN device.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(
                TUNProtocol.DEVICE,
                TUNProtocol.ADDRESS,
                TUNProtocol.MTU,
                TUNProtocol.DEFAULT_ROUTE,
                TUNProtocol.EXPORT_WITHIN,
                TUNProtocol.METRIC,
                TUNProtocol.TUNE_TCP);
    }

    @Override
    public List<Table> tables() {
        return List.of(TUNProtocol.ROUTES);
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new TUNProtocol(stack, options);
    }
}
