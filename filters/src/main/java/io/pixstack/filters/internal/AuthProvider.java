package io.pixstack.filters.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.Table;
import io.pixstack.filters.AuthFilter;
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
        return List.of(AuthFilter.KEY, AuthFilter.KEY_FILE, AuthFilter.OTHER_KEY_FILE);
    }

    @Override
    public List<Table> tables() {
        return List.of(AuthFilter.PEERS);
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new AuthFilter(setup.context(), setup.below(), setup.options()).over(setup.below());
    }
}
