package io.pixstack.api.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.pixstack.api.ControlTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OptionsTest {
    private static final Option<String> NAME = Option.required("name", OptionType.TEXT, "Who it is.");
    private static final Option<Integer> MTU = Option.of("mtu", OptionType.integer(1, 999), 256, "How long.");
    private static final Option<Optional<Options>> MESH =
            Option.of("mesh", OptionType.feature(List.of(MTU)), Optional.empty(), "Whether to relay.");

    /** Returns a mapping that starts on line 1, with one key a line from line 2. */
    private static ConfigValue mapping(String... keysAndValues) {
        List<ConfigValue.Entry> entries = new ArrayList<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            Location line = new Location("a.yaml", 2 + i / 2);
            entries.add(new ConfigValue.Entry(
                    new ConfigValue.Scalar(line, keysAndValues[i]),
                    new ConfigValue.Scalar(line, keysAndValues[i + 1])));
        }
        return new ConfigValue.Mapping(new Location("a.yaml", 1), entries);
    }

    private static Options parse(String... keysAndValues) {
        return Options.parse(mapping(keysAndValues), List.of(NAME, MTU, MESH));
    }

    @Test
    void whatIsLeftOutHasItsDefault() {
        Options options = parse("Name", "hilltop");

        assertThat(options.get(NAME)).isEqualTo("hilltop");
        assertThat(options.get(MTU)).isEqualTo(256);
        assertThat(options.has(MTU)).isFalse();
        assertThat(options.with(MTU, 9).get(MTU)).isEqualTo(9);
        assertThat(options.get(MTU)).isEqualTo(256);
    }

    @Test
    void eachMistakeHasItsLineAndItsCure() {
        assertThatThrownBy(() -> parse("name", "a", "mut", "1"))
                .hasMessage("a.yaml:3: unknown key 'mut'; did you mean 'mtu'?");
        assertThatThrownBy(() -> parse("name", "a", "NAME", "b"))
                .hasMessage("a.yaml:3: 'name' is given twice; remove one");
        assertThatThrownBy(() -> parse("mtu", "1"))
                .hasMessage("a.yaml:1: 'name' is missing; add it (text): Who it is.");
        assertThatThrownBy(() -> parse("mtu", "0"))
                .hasMessage("a.yaml:2: '0' is not allowed here; write a whole number from 1 to 999");
        assertThatThrownBy(() -> MTU.type().parse(mapping())).hasMessageContaining("not a list or a mapping");
        assertThatThrownBy(() -> OptionType.group(List.of(MTU)).parse("mtu:1")).hasMessageContaining("needs a space");
    }

    @Test
    void aLayersOwnComplaintPointsAtTheOptionOrAtItsMapping() {
        Options options = parse("name", "a");

        assertThat(options.error(NAME, "taken")).hasMessage("a.yaml:2: taken");
        assertThat(options.error(MTU, "too long")).hasMessage("a.yaml:1: too long");
    }

    @Test
    void aFeatureIsFalseTrueOrItsOptions() {
        assertThat(parse("name", "a", "mesh", "false").get(MESH)).isEmpty();
        assertThat(parse("name", "a", "mesh", "true").get(MESH).orElseThrow().get(MTU))
                .isEqualTo(256);
        assertThat(MESH.type().parse(mapping("mtu", "5")).orElseThrow().get(MTU))
                .isEqualTo(5);
    }

    @Test
    void aMappingKeepsItsOrderAndRefusesAKeyWrittenTwoWays() {
        OptionType<Map<Integer, String>> type = OptionType.mapOf(MTU.type(), OptionType.TEXT);

        assertThat(type.parse(mapping("9", "a", "1", "b")).keySet()).containsExactly(9, 1);
        assertThatThrownBy(() -> type.parse(mapping("16", "a", "0x10", "b")))
                .hasMessage("a.yaml:3: '0x10' is given twice; remove one");
    }

    @Test
    void valuesFromProgramsAreCheckedToo() {
        Option<Map<Integer, Integer>> sizes =
                Option.optional("sizes", OptionType.mapOf(MTU.type(), MTU.type()), "By port.");

        assertThatThrownBy(() -> Options.NONE.with(MTU, 0)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> MTU.set(0)).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> Options.NONE.with(sizes, Map.of(1, 0))).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> Options.NONE.with(sizes, Map.of(0, 1))).isInstanceOf(BadInputException.class);
    }

    @Test
    void anExposedOptionIsReadAndChangedThroughControls() {
        AtomicInteger mtu = new AtomicInteger(256);
        ControlTable controls = new ControlTable();
        MTU.expose(controls, mtu::get, wanted -> mtu.set(Math.min(wanted, 500)));

        assertThat(controls.xControl(MTU.set(900))).contains(500);
        assertThat(controls.xControl(MTU.get())).contains(500);
    }

    @Test
    void differencesGoByValueAndNotByPlaceOrderOrSpelling() {
        Option<Duration> wait = Option.optional("wait", OptionType.DURATION, "");
        Option<Pattern> match = Option.optional("match", OptionType.scalar("a pattern", Pattern::compile), "");
        Option<ConfigValue> raw = Option.optional("raw", OptionType.ANY, "");
        List<Option<?>> all = List.of(wait, match, raw);
        ConfigValue.Mapping here = new ConfigValue.Mapping(new Location("a.yaml", 1));
        ConfigValue.Mapping there = new ConfigValue.Mapping(new Location("a.yaml", 7));
        Options first =
                Options.parse(here.with("wait", "60s").with("match", "a+").with("raw", "x"), all);

        Options respelled =
                Options.parse(there.with("raw", "x").with("match", "a+").with("wait", "1m"), all);
        Options changed = Options.parse(here.with("match", "b+").with("raw", "y"), all);

        assertEquals(List.of(), first.differences(respelled));
        assertEquals(all, first.differences(changed));
    }

    @Test
    void aKeyFileDiffersWhenItsContentDoes(@TempDir Path folder) throws IOException {
        Option<List<RoutingKey>> keys = Option.optional("keys", OptionType.listOf(RoutingKey.TYPE), "");
        ConfigValue.Mapping empty = new ConfigValue.Mapping(Location.NOWHERE);
        Path file = Files.writeString(folder.resolve("key"), "one");
        ConfigValue written = empty.with("keys", empty.with("key-file", file.toString()));
        Options first = Options.parse(written, List.of(keys));

        assertEquals(List.of(), first.differences(Options.parse(written, List.of(keys))));
        Files.writeString(file, "two");
        assertEquals(List.of(keys), first.differences(Options.parse(written, List.of(keys))));
    }
}
