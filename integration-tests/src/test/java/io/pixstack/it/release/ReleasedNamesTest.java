package io.pixstack.it.release;

import static io.pixstack.it.release.Build.NEW;
import static io.pixstack.it.release.Build.RELEASED;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every name that the release tells its users of still exists. Each build is asked for its own list. */
class ReleasedNamesTest {
    @Test
    void commandsAndTheirFlags() {
        assertKept(ReleasedNamesTest::commandLine, "--plugin", "-V", "sweep", "lab --json", "run -v", "ctl --node");
    }

    @ParameterizedTest
    @CsvSource({
        "node-schema, .interfaces.*.layers.ax25.dsr.cache=link",
        "lab-schema,  .field.random.max-speed",
    })
    void keysOfFilesAndTheirChoices(String schema, String sample) {
        assertKept(build -> SchemaKeys.of(build.json("generate", schema)), sample);
    }

    @ParameterizedTest
    @CsvSource({
        "radio-mesh.yaml,   help,      pingall",
        "radio-mesh.yaml,   a help,    traceroute --max-hops",
        "keynet-radio.yaml, a help,    send --protection",
        "lnx/ring.net,      west help, drop",
    })
    void consoleCommandsAndTheirFlags(String lab, String help, String sample) {
        Path file = Release.root().resolve("examples").resolve(lab);
        assertKept(build -> consoleCommands(build.answer(help, "lab", file, "--shell")), sample);
    }

    @Test
    void tablesAndTheirColumns() {
        assertKept(build -> columns(build.output("generate", "reference")), "ax25 dsr-routes hops", "ip arp state");
    }

    /** The samples show that the release's list was read. */
    private static void assertKept(Function<Build, Set<String>> names, String... samples) {
        Set<String> lost = new TreeSet<>(names.apply(RELEASED));
        assertThat(lost).contains(samples);
        lost.removeAll(names.apply(NEW));
        assertThat(lost).as("released names that the new build lacks").isEmpty();
    }

    private static Set<String> commandLine(Build build) {
        String help = build.output("--help").split("\n\n", 2)[0];
        Set<String> names = new TreeSet<>(declaredFlags(help));
        for (String command : matches("(?m)(?<=^  )[a-z][\\w-]*", help)) {
            names.add(command);
            declaredFlags(build.output(command, "--help")).forEach(flag -> names.add(command + " " + flag));
        }
        return names;
    }

    /** Reads only the first column, since a description may mention another flag. */
    private static List<String> declaredFlags(String help) {
        return flags(String.join(" ", matches("(?m)^ {2,6}(-\\w, )?--?[\\w-]+", help)));
    }

    /** Each command starts a line, and two spaces end its usage. */
    private static Set<String> consoleCommands(String help) {
        Set<String> names = new TreeSet<>();
        for (String usage : matches("(?m)^[a-z]\\S*( \\S+)*", help)) {
            String command = usage.split(" ", 2)[0];
            names.add(command);
            flags(usage).forEach(flag -> names.add(command + " " + flag));
        }
        return names;
    }

    /** Returns "LAYER TABLE COLUMN" for each column in the reference. */
    private static Set<String> columns(String reference) {
        Set<String> names = new TreeSet<>();
        for (String section : reference.replace("`", "").split("(?m)^## ", -1)) {
            String layer = section.lines().findFirst().orElse("");
            for (String table : matches("(?m)^\\| Table \\|.*(\n\\|.*)+", section)) {
                table.lines().skip(2).map(row -> row.split(" ?\\| ?", -1)).forEach(cells -> {
                    for (String column : cells[cells.length - 2].split(", ", -1)) {
                        names.add(layer + " " + cells[1] + " " + column);
                    }
                });
            }
            // A table that several layers have is spelt out only under the first.
            for (String shared : matches("(?m)^Tables as in .*", section)) {
                String first = matches("(?<=\\[)[^]]+", shared).get(0);
                for (String table : matches("(?<= )[\\w-]+(?=[,.])", shared)) {
                    List.copyOf(names).stream()
                            .filter(name -> name.startsWith(first + " " + table + " "))
                            .forEach(name -> names.add(layer + name.substring(first.length())));
                }
            }
        }
        return names;
    }

    private static List<String> flags(String text) {
        return matches("(?<![\\w-])--?[a-zA-Z][\\w-]*", text);
    }

    private static List<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
