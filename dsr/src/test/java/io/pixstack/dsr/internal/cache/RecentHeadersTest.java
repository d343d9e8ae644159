package io.pixstack.dsr.internal.cache;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RecentHeadersTest {
    @Test
    void knowsWhomAPacketWasForUntilItsTimeIsUp() {
        RecentHeaders recentHeaders = new RecentHeaders();
        recentHeaders.add(100, true, 50);
        recentHeaders.add(200, false, 50);

        assertThat(recentHeaders.find(100, 49)).isEqualTo(RecentHeaders.Kind.FOR_US);
        assertThat(recentHeaders.find(200, 49)).isEqualTo(RecentHeaders.Kind.FOR_ANOTHER);
        assertThat(recentHeaders.find(300, 49)).isEqualTo(RecentHeaders.Kind.NEW);
        assertThat(recentHeaders.find(200, 50)).isEqualTo(RecentHeaders.Kind.NEW);
    }
}
