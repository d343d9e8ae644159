package io.pixstack.arq;

import io.pixstack.api.Context;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.sim.kit.LayerContract;

class ARQContractTest extends LayerContract {
    @Override
    protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
        return new ARQProtocol<>(context, below, Options.NONE);
    }
}
