package io.pixstack.filters.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import io.pixstack.api.Protocol;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.filters.ImpairFilter;
import java.util.List;

/** The {@code impair} layer of node files. */
public final class ImpairProvider extends AbstractProvider implements LayerProvider {
    public ImpairProvider() {
        super(
                "impair",
                "Loses, delays, duplicates and reorders messages on purpose.",
                List.of(
                        ImpairFilter.LOSS,
                        ImpairFilter.DELAY,
                        ImpairFilter.JITTER,
                        ImpairFilter.DUPLICATE,
                        ImpairFilter.REORDER,
                        ImpairFilter.REORDER_DELAY,
                        ImpairFilter.DIRECTION,
                        ImpairFilter.SEED));
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("impair")
                .common("closed")
                .add("loss", YES, "The option `loss` dropped it on purpose.")
                .add("queue-full", NO, "Too much was already being held. Shorten `delay`, or send less.")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new ImpairFilter(setup.context(), setup.options()).over(setup.below());
    }
}
