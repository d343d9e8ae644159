package io.pixstack.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class ControlTableTest {
    private final ControlTable lower =
            new ControlTable().answer(Controls.MTU, () -> 1500).handle(Controls.PROTOCOL_NUMBER, type -> type);
    private final ControlTable upper = new ControlTable(lower);

    @Test
    void whatALayerDoesNotKnowGoesDown() {
        assertThat(upper.xControl(Controls.MTU)).contains(1500);
        assertThat(upper.xControl(Controls.PROTOCOL_NUMBER.with(7))).contains(7);
        assertThat(upper.xControl(Controls.CARRIER)).isEmpty();
    }

    @Test
    void anAnswerHidesTheOneBelow() {
        assertThat(upper.answer(Controls.MTU, () -> 256).xControl(Controls.MTU)).contains(256);
    }

    @Test
    void anAdjustmentNeedsAnAnswerFromBelow() {
        upper.adjust(Controls.MTU, mtu -> mtu - 20).adjust(Controls.CARRIER, up -> !up);

        assertThat(upper.xControl(Controls.MTU)).contains(1480);
        assertThat(upper.xControl(Controls.CARRIER)).isEmpty();
        assertThat(upper.xControl(Controls.MTU, new ControlTable().answer(Controls.MTU, () -> 100)))
                .contains(80);
    }

    @Test
    void aRefusalIsFinal() {
        upper.handleSome(Controls.PROTOCOL_NUMBER, type -> Optional.of(0xcc).filter(pid -> type == 0x0800));

        assertThat(upper.xControl(Controls.PROTOCOL_NUMBER.with(0x0800))).contains(0xcc);
        assertThat(upper.xControl(Controls.PROTOCOL_NUMBER.with(0x86dd))).isEmpty();
    }

    @Test
    void queriesOfTheSameNameAreStillDifferent() {
        assertThat(upper.xControl(Control.<String>named("mtu"))).isEmpty();
    }
}
