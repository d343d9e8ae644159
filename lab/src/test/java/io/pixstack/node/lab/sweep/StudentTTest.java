package io.pixstack.node.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudentTTest {
    @ParameterizedTest
    @CsvSource({
        "1, 12.706205",
        "2, 4.302653",
        "3, 3.182446",
        "4, 2.776445",
        "9, 2.262157",
        "30, 2.042272",
        "99999, 1.959988"
    })
    void agreesWithTheTables(int freedom, double t) {
        assertThat(StudentT.critical(freedom)).isCloseTo(t, within(1e-6));
    }

    @Test
    void oneSampleHasNoInterval() {
        assertThat(Estimate.of(3)).contains(new Estimate(3, OptionalDouble.empty()));
        assertThat(Estimate.of(1, 3).orElseThrow().brief()).isEqualTo("2 ± 13");
    }
}
