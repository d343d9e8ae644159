package io.pixstack.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FamiliarRoutesTest {
    @Test
    void knowsWhomAPacketWasForUntilItsTimeIsUp() {
        FamiliarRoutes familiar = new FamiliarRoutes();
        familiar.add(100, true, 50);
        familiar.add(200, false, 50);

        assertThat(familiar.find(100, 49)).isEqualTo(FamiliarRoutes.Kind.FOR_US);
        assertThat(familiar.find(200, 49)).isEqualTo(FamiliarRoutes.Kind.FOR_ANOTHER);
        assertThat(familiar.find(300, 49)).isEqualTo(FamiliarRoutes.Kind.NEW);
        assertThat(familiar.find(200, 50)).isEqualTo(FamiliarRoutes.Kind.NEW);
    }
}
