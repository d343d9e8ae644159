package io.pixstack.filters.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.Table;
import io.pixstack.filters.Auth;
import java.util.List;

/** The {@code auth} layer of node files. */
public final class AuthProvider implements LayerProvider {
    @Override
    public String name() {
        return "auth";
    }

    @Override
    public String summary() {
        return "Keeps out stations that lack a shared key. It hides nothing.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Auth.KEY, Auth.KEY_FILE, Auth.OTHER_KEY_FILE);
    }

    @Override
    public List<Table> tables() {
        return List.of(Auth.PEERS);
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new Auth(setup.context(), setup.below(), setup.options()).over(setup.below());
    }
}
