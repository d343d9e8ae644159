package io.pixstack.filters.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.filters.CaptureFilter;
import java.util.List;

/** The {@code capture} layer of node files. */
public final class CaptureProvider extends AbstractProvider implements LayerProvider {
    public CaptureProvider() {
        super(
                "capture",
                "Writes what passes as pcapng, to a file or to a pipe for Wireshark.",
                List.of(CaptureFilter.FILE, CaptureFilter.MAX_MEGABYTES));
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new CaptureFilter(setup.context(), setup.below(), setup.options()).over(setup.below());
    }
}
