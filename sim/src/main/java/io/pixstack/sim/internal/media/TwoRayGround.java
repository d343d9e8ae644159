package io.pixstack.sim.internal.media;

import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.sim.media.Port;
import io.pixstack.sim.media.Propagation;
import io.pixstack.sim.media.PropagationProvider;
import java.util.random.RandomGenerator;

/** Free space nearby and two-ray ground beyond, with no fading: every frame is readable up to the range. */
public final class TwoRayGround extends AbstractProvider implements PropagationProvider {
    /** Where free space gives way to two-ray ground, for antennas 1.5 m high at 914 MHz: 86.2 m. */
    private static final double CROSSOVER_SQUARED = 86.2 * 86.2;

    private record Model(double range, double mostPathLoss) implements Propagation {
        @Override
        public double pathLoss(Port sender, Port receiver, double squaredMetres) {
            return lossAt(squaredMetres);
        }

        @Override
        public double horizon(double pathLoss) {
            // The inverse of the loss would round the range itself.
            return pathLoss == mostPathLoss
                    ? range
                    : Math.sqrt(Math.min(pathLoss / CROSSOVER_SQUARED, Math.sqrt(pathLoss)));
        }
    }

    public TwoRayGround() {
        super(DEFAULT, "Every frame is readable up to the field's range, and none beyond it.");
    }

    @Override
    public Propagation create(double range, Options options, RandomGenerator random) {
        return new Model(range, lossAt(range * range));
    }

    private static double lossAt(double squaredMetres) {
        double squared = Math.max(1, squaredMetres);
        return squared * Math.max(squared, CROSSOVER_SQUARED);
    }
}
