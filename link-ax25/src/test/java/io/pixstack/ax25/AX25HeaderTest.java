package io.pixstack.ax25;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.ax25.internal.AX25Header;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class AX25HeaderTest {
    private static final String TO = "9c6084848440e0";
    private static final String FROM = "9c608282824060";
    private static final String LAST = "9c608282824061";

    @Provide
    Arbitrary<AX25Header> headers() {
        Arbitrary<Callsign> stations = Combinators.combine(
                        Arbitraries.strings()
                                .withChars("ABKNWZ0189")
                                .ofMinLength(1)
                                .ofMaxLength(6),
                        Arbitraries.integers().between(0, 15))
                .as((base, ssid) -> Callsign.parse(base + "-" + ssid));
        Arbitrary<AX25Header.Digipeater> hops =
                Combinators.combine(stations, Arbitraries.of(true, false)).as(AX25Header.Digipeater::new);
        return Combinators.combine(
                        stations,
                        stations,
                        hops.list().ofMaxSize(8),
                        Arbitraries.integers().between(0, 255))
                .as(AX25Header::ui);
    }

    @Property(seed = "1", tries = 300)
    void readsWhatItWrote(@ForAll("headers") AX25Header header, @ForAll byte[] information) {
        Message frame = header.pushOnto(Message.of(information));

        assertThat(AX25Header.check(frame)).isEqualTo(AX25Header.Form.GOOD);
        assertThat(AX25Header.read(frame)).isEqualTo(header);
        assertThat(frame.pop(header.length()).toBytes()).isEqualTo(information);
    }

    @Property(seed = "1", tries = 100)
    void aHeaderThatEndsAnywhereEarlyIsCut(@ForAll("headers") AX25Header header) {
        Message frame = header.pushOnto(Message.allocate(0));

        for (int length = 0; length < frame.length(); length++) {
            assertThat(AX25Header.check(frame.copy(0, length))).isEqualTo(AX25Header.Form.CUT);
        }
    }

    @Property(seed = "1")
    void whatPassesTheCheckCanBeRead(
            @ForAll("headers") AX25Header header, @ForAll @IntRange(max = 71) int at, @ForAll byte damage) {
        Message frame = header.pushOnto(Message.allocate(0));
        frame.setU8(at % frame.length(), damage);

        if (AX25Header.check(frame) == AX25Header.Form.GOOD) {
            assertThat(AX25Header.read(frame).length()).isLessThanOrEqualTo(frame.length());
        }
    }

    @Test
    void refusesAddressFieldsThatBreakTheRules() {
        List<String> frames = List.of(
                LAST + "03cc00000000000000",
                TO + FROM.repeat(9) + LAST + "03cc",
                TO + "9d608282824061" + "03cc",
                "00000000000000" + LAST + "03cc");

        assertThat(frames).map(hex -> AX25Header.check(Hex.message(hex))).containsOnly(AX25Header.Form.MALFORMED);
    }
}
