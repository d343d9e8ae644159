package io.pixstack.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TracesTest {
    private record Named(String name, List<String> drops) implements Trace {
        @Override
        public void dropped(String reason) {
            drops.add(name + " " + reason);
        }
    }

    private final List<String> drops = new ArrayList<>();
    private final Trace a = new Named("a", drops);
    private final Trace b = new Named("b", drops);

    @Test
    void eachPacketGetsItsOwnTraceBack() {
        SplittableRandom random = new SplittableRandom(1);
        for (int run = 0; run < 200; run++) {
            Trace[] parts = new Trace[random.nextInt(6)];
            Arrays.setAll(parts, i -> random.nextBoolean() ? null : new Named("p" + i, drops));
            Trace whole = of(parts);
            List<Trace> present = Arrays.stream(parts).filter(Objects::nonNull).toList();

            assertThat(whole == null).isEqualTo(present.isEmpty());
            assertThat(Traces.each(whole)).isEqualTo(present);
            for (int i = 0; i <= parts.length; i++) {
                assertThat(Traces.part(whole, i)).isSameAs(i < parts.length ? parts[i] : null);
            }
        }
    }

    @Test
    void aSingleTraceHasNoParts() {
        assertThat(Traces.part(a, 0)).isNull();
        assertThat(Traces.each(a)).containsExactly(a);
    }

    @Test
    void aDropReachesEveryPacketHoweverDeep() {
        of(a, null, of(b)).dropped("radio.loss");

        assertThat(drops).containsExactly("a radio.loss", "b radio.loss");
    }

    @Test
    void mappingKeepsTheShape() {
        Trace swapped = Traces.map(of(a, null, of(b)), trace -> trace.equals(a) ? b : a);

        assertThat(Traces.part(swapped, 0)).isSameAs(b);
        assertThat(Traces.part(swapped, 1)).isNull();
        assertThat(Traces.part(Traces.part(swapped, 2), 0)).isSameAs(a);
    }

    private static Trace of(Trace... parts) {
        return Traces.of(Arrays.stream(parts)
                .map(part -> Message.allocate(0).setTrace(part))
                .toList());
    }
}
