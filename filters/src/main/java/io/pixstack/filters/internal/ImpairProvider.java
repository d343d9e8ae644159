package io.pixstack.filters.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.filters.ImpairFilter;
import java.util.List;

/** The {@code impair} layer of node files. */
public final class ImpairProvider implements LayerProvider {
    @Override
    public String name() {
        return "impair";
    }

    @Override
    public String summary() {
        return "Loses, delays, duplicates and reorders messages on purpose.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(
                ImpairFilter.LOSS,
                ImpairFilter.DELAY,
                ImpairFilter.JITTER,
                ImpairFilter.DUPLICATE,
                ImpairFilter.REORDER,
                ImpairFilter.REORDER_DELAY,
                ImpairFilter.DIRECTION,
                ImpairFilter.SEED);
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new ImpairFilter(setup.context(), setup.options()).over(setup.below());
    }
}
