package io.pixstack.it.filters.impair;

import io.pixstack.api.Context;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.filters.Impair;
import io.pixstack.sim.kit.LayerContract;
import java.time.Duration;

class ImpairContractTest extends LayerContract {
    @Override
    protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
        return new Impair(
                        context,
                        Options.NONE
                                .with(Impair.DELAY, Duration.ofSeconds(2))
                                .with(Impair.DUPLICATE, 0.2)
                                .with(Impair.LOSS, 0.1))
                .over(below);
    }
}
