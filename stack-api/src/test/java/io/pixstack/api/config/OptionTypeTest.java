package io.pixstack.api.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Priority;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionTypeTest {
    private static final Map<String, OptionType<?>> TYPES = Map.of(
            "time", OptionType.DURATION,
            "share", OptionType.FRACTION,
            "rate", OptionType.BIT_RATE,
            "flag", OptionType.BOOLEAN,
            "byte", OptionType.integer(0, 255),
            "address", OptionType.IPV4_ADDRESS,
            "prefix", OptionType.IPV4_PREFIX,
            "socket", OptionType.HOST_PORT,
            "priority", OptionType.oneOf(Priority.class),
            "brief", OptionType.duration(Duration.ofSeconds(1), Duration.ofMinutes(1)));

    @ParameterizedTest
    @CsvSource({
        "time, 0, PT0S",
        "time, 250ms, PT0.25S",
        "time, .5 S, PT0.5S",
        "time, 1h30m, PT1H30M",
        "time, 2min 5s, PT2M5S",
        "share, 5%, 0.05",
        "share, 0.1, 0.1",
        "share, 100 %, 1.0",
        "rate, 9.6k, 9600",
        "rate, 10Mbit/s, 10000000",
        "rate, 1200 baud, 1200",
        "flag, Yes, true",
        "flag, off, false",
        "byte, 0xC9, 201",
        "byte, 010, 10",
        "address, ' 255.0.0.1 ', 255.0.0.1",
        "prefix, 0.0.0.0/0, 0.0.0.0/0",
        "socket, LocalHost:8001, localhost:8001",
        "socket, [::1]:1, [::1]:1",
        "priority, Routing, ROUTING"
    })
    void readsWhatPeopleWrite(String type, String written, String value) {
        assertThat(TYPES.get(type).parse(written)).hasToString(value);
    }

    @ParameterizedTest
    @CsvSource({
        "time, 30, a number and a unit",
        "time, -1s, a number and a unit",
        "time, '', a number and a unit",
        "time, 1m30, a number and a unit",
        "time, 999999999999999999d, the most is 3650d",
        "share, 5, 0% to 100%",
        "share, NaN, 0% to 100%",
        "rate, 0, 9.6k",
        "rate, 1.5, 9.6k",
        "flag, maybe, neither true nor false",
        "byte, 256, from 0 to 255",
        "byte, 99999999999, from 0 to 255",
        "byte, 1.0, from 0 to 255",
        "address, 10.0.0.010, no leading zeros",
        "address, localhost, four numbers",
        "prefix, 10.0.0.1/8, write 10.0.0.0/8",
        "prefix, 10.0.0.0/33, from 0 to 32",
        "socket, 8001, 127.0.0.1:8001",
        "socket, host:65536, from 1 to 65535",
        "priority, ruoting, did you mean 'routing'?",
        "brief, 2m, a time from 1s to 1m"
    })
    void refusesTheRestWithThePlaceAndTheCure(String type, String written, String cure) {
        ConfigValue value = new ConfigValue.Scalar(new Location("a.yaml", 7), written);

        assertThatThrownBy(() -> TYPES.get(type).parse(value))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("a.yaml:7: ")
                .hasMessageContaining(written)
                .hasMessageContaining(cure);
    }

    @Provide
    Arbitrary<String> nearMisses() {
        return Arbitraries.of(
                        "0",
                        "1",
                        "9999999999",
                        ".",
                        "-",
                        "+",
                        "x",
                        "s",
                        "m",
                        "k",
                        "%",
                        " ",
                        "/",
                        ":",
                        "[",
                        "]",
                        "\u001b")
                .list()
                .ofMaxSize(8)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "1")
    void anyTextGivesAValueOrASafeMessage(@ForAll("nearMisses") String text) {
        for (OptionType<?> type : TYPES.values()) {
            String outcome;
            try {
                outcome = type.parse(text).toString();
            } catch (BadInputException e) {
                outcome = e.getMessage();
            }
            assertThat(outcome).isNotEmpty().doesNotContain("\u001b");
        }
    }

    @Test
    void aFileNameIsRelativeToTheFileThatHoldsIt() {
        Location place = new Location(Path.of("labs", "mesh.yaml").toString(), 1);

        assertThat(OptionType.PATH.parse(new ConfigValue.Scalar(place, "a.yaml")))
                .isEqualTo(Path.of("labs", "a.yaml"));
        assertThatThrownBy(() -> OptionType.PATH.parse(new ConfigValue.Scalar(place, "a\0")))
                .isInstanceOf(BadInputException.class);
    }

    @Test
    void aListMayBeOneItemOrNothing() {
        OptionType<List<Integer>> list = OptionType.listOf(OptionType.integer(0, 9));

        assertThat(list.parse("7")).containsExactly(7);
        assertThat(list.parse("")).isEmpty();
    }
}
