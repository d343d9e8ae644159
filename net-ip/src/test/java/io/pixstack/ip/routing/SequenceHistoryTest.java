package io.pixstack.ip.routing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SequenceHistoryTest {
    private final SequenceHistory history = new SequenceHistory();

    @Test
    void onlyASenderThatSharesNumbersMayRepeatItsLatest() {
        assertThat(history.accept(5, 100)).isTrue();
        assertThat(history.accept(5, 100)).isFalse();
        assertThat(history.accept(4, 101)).isFalse();
        assertThat(history.mayRepeat(5)).isFalse();

        assertThat(history.accept(5, 102)).isTrue();
        assertThat(history.mayRepeat(5)).isTrue();
        assertThat(history.mayRepeat(4)).isFalse();
    }
}
