package io.pixstack.node.lab.sweep;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A mean of samples.
 *
 * @param margin half the width of its 95% confidence interval, which one sample alone does not have
 */
record Estimate(double mean, OptionalDouble margin) {
    static Optional<Estimate> of(double... samples) {
        int count = samples.length;
        if (count == 0) {
            return Optional.empty();
        }
        // Plain loops, since the way in which a stream sums may differ between JDKs.
        double sum = 0;
        for (double sample : samples) {
            sum += sample;
        }
        double mean = sum / count;
        if (count == 1) {
            return Optional.of(new Estimate(mean, OptionalDouble.empty()));
        }
        double squares = 0;
        for (double sample : samples) {
            squares += (sample - mean) * (sample - mean);
        }
        double standardError = Math.sqrt(squares / (count - 1) / count);
        return Optional.of(new Estimate(mean, OptionalDouble.of(StudentT.critical(count - 1) * standardError)));
    }

    /** Returns it for people: the margin to two figures, and the mean as finely. */
    String brief() {
        BigDecimal centre = Figure.rounded(mean);
        BigDecimal spread = Figure.rounded(margin.orElse(0));
        if (spread.signum() == 0) {
            return centre.setScale(decimals(centre, 5), RoundingMode.HALF_EVEN)
                    .stripTrailingZeros()
                    .toPlainString();
        }
        int decimals = decimals(spread, 2);
        return centre.setScale(decimals, RoundingMode.HALF_EVEN).toPlainString() + " ± "
                + spread.setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
    }

    private static int decimals(BigDecimal number, int figures) {
        return Math.max(0, figures - (number.precision() - number.scale()));
    }

    double low() {
        return mean - margin.orElse(0);
    }

    double high() {
        return mean + margin.orElse(0);
    }
}
