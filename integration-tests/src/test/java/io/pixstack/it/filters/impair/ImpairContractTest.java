package io.pixstack.it.filters.impair;

import io.pixstack.api.Context;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.filters.ImpairFilter;
import io.pixstack.sim.kit.LayerContract;
import java.time.Duration;

class ImpairContractTest extends LayerContract {
    @Override
    protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
        return new ImpairFilter(
                        context,
                        Options.NONE
                                .with(ImpairFilter.DELAY, Duration.ofSeconds(2))
                                .with(ImpairFilter.DUPLICATE, 0.2)
                                .with(ImpairFilter.LOSS, 0.1))
                .over(below);
    }

    @Override
    protected boolean duplicatesOnPurpose() {
        return true;
    }
}
