package io.pixstack.api.util;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.OptionType;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTest {
    @Test
    void escapesWhatCouldSteerATerminalAndNothingElse() {
        assertThat(Text.escape("a\u001b[2J\r\n\u009b")).isEqualTo("a\\x1b[2J\\x0d\\x0a\\x9b");
        assertThat(Text.escape("\u202e\u2066\u2028\u200f\u061c")).isEqualTo("\\u202e\\u2066\\u2028\\u200f\\u061c");
        assertThat(Text.escape("Zürich 山 📡")).isEqualTo("Zürich 山 📡");
    }

    @Property(seed = "1", tries = 300)
    void aQuoteIsOneShortLineWithNoControlCharacter(@ForAll String text) {
        assertThat(Text.quote(text))
                .doesNotContainPattern("[\\p{Cc}\\p{Zl}\\p{Zp}]")
                .hasSizeLessThan(500);
    }

    @Test
    void shorteningAQuoteNeverSplitsACharacter() {
        assertThat(Text.quote("a" + "📡".repeat(100))).endsWith("📡...'");
    }

    @ParameterizedTest
    @CsvSource({
        "calsign, did you mean 'callsign'?",
        "CALLSING, did you mean 'callsign'?",
        "mut, did you mean 'mtu'?",
        "frequency, 'the choices are callsign, mtu, via'"
    })
    void suggestsTheNearestWordOrListsThemAll(String typed, String cure) {
        assertThat(Text.suggest(typed, List.of("callsign", "mtu", "via"))).isEqualTo(cure);
    }

    @ParameterizedTest
    @CsvSource({
        "PT0S, 0s",
        "PT0.00025S, 0.25ms",
        "PT0.1234S, 123ms",
        "PT1.345S, 1.35s",
        "PT90S, 90s",
        "PT1234.5S, 1235s",
        "PT2M, 2m",
        "PT48H, 2d"
    })
    void writesTimesToThreeFigures(Duration time, String text) {
        assertThat(Text.duration(time)).isEqualTo(text);
    }

    @Property(seed = "1", tries = 300)
    void filesAcceptTheTimesThatItWrites(@ForAll @IntRange int amount, @ForAll @IntRange(max = 6) int zeros) {
        Duration time = Duration.ofNanos(amount * (long) Math.pow(10, zeros));

        assertThat(OptionType.DURATION.parse(Text.duration(time))).isCloseTo(time, time.dividedBy(199));
    }
}
