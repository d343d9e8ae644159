package org.example.repeat;

import io.pixstack.api.Protocol;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import java.util.List;

/** Lets node files name the layer. */
public final class RepeatProvider extends AbstractProvider implements LayerProvider {
    public static final Option<Integer> COPIES =
            Option.of("copies", OptionType.integer(1, 8), 2, "How many times each frame is sent.");

    public RepeatProvider() {
        super("repeat", "Sends each frame several times, and delivers it once.", List.of(COPIES));
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("repeat")
                .common("truncated")
                .add("duplicate", DropExplanation.Normal.YES, "Another copy had arrived already.")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new Repeat(setup.context(), setup.options().get(COPIES)).over(setup.below());
    }
}
