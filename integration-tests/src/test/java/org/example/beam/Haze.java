package org.example.beam;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.Propagation;
import io.pixstack.sim.media.PropagationProvider;
import java.util.List;
import java.util.random.RandomGenerator;

/** Shortens the range to a share of itself. */
public final class Haze extends AbstractProvider implements PropagationProvider {
    private static final Option<Double> SHARE =
            Option.of("share", OptionType.FRACTION, 0.5, "What is left of the range.");

    private record Model(double range, double mostPathLoss) implements Propagation {
        @Override
        public double pathLoss(Port sender, Port receiver, double squaredMetres) {
            return sender.position()
                    .orElseThrow()
                    .distanceTo(receiver.position().orElseThrow());
        }
    }

    public Haze() {
        super("haze", "A shorter range.", List.of(SHARE));
    }

    @Override
    public Propagation create(double range, Options options, RandomGenerator random) {
        return new Model(range, range * options.get(SHARE));
    }
}
