package io.pixstack.it.filters.capture;

import io.pixstack.api.Context;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.filters.CaptureFilter;
import io.pixstack.sim.kit.LayerContract;
import java.nio.file.Path;

class CaptureContractTest extends LayerContract {
    @Override
    protected Protocol<NoAddress> create(Context context, Protocol<NoAddress> below, int side) {
        return new CaptureFilter(context, below, Options.NONE.with(CaptureFilter.FILE, Path.of("unused"))).over(below);
    }
}
