package io.pixstack.it.filters.auth;

import io.pixstack.api.Context;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.Secret;
import io.pixstack.filters.AuthFilter;
import io.pixstack.sim.kit.LayerContract;

class AuthContractTest extends LayerContract {
    @Override
    protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
        return new AuthFilter(context, below, Options.NONE.with(AuthFilter.KEY, Secret.of(new byte[] {1}))).over(below);
    }
}
