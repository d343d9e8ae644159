package io.pixstack.filters.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;

import io.pixstack.api.Protocol;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.Table;
import io.pixstack.filters.AuthFilter;
import java.util.List;

/** The {@code auth} layer of node files. */
public final class AuthProvider extends AbstractProvider implements LayerProvider {
    public AuthProvider() {
        super(
                "auth",
                "Keeps out stations that lack a shared key. It hides nothing.",
                List.of(AuthFilter.KEY, AuthFilter.KEY_FILE, AuthFilter.OTHER_KEY_FILE));
    }

    @Override
    public List<Table> tables() {
        return List.of(AuthFilter.PEERS);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("auth")
                .common("replay")
                .add(
                        "bad-authentication",
                        SOMETIMES,
                        "It was not signed with a key that this node has. Every station without the key counts here.")
                .add(
                        "unproven",
                        SOMETIMES,
                        "It has the right key, but its sender has not yet greeted this node. If that lasts, the link works one way only.")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new AuthFilter(setup.context(), setup.below(), setup.options()).over(setup.below());
    }
}
