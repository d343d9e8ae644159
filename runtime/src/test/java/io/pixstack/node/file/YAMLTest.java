package io.pixstack.node.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class YAMLTest {
    private static String flat(String text) {
        return flat(YAML.parse(text, "f"));
    }

    private static String flat(ConfigValue value) {
        if (value instanceof ConfigValue.Mapping mapping) {
            return mapping.entries().stream()
                    .map(entry -> entry.key().text() + "=" + flat(entry.value()))
                    .collect(Collectors.joining(" ", "{", "}"));
        }
        if (value instanceof ConfigValue.Sequence list) {
            return list.items().stream().map(YAMLTest::flat).toList().toString();
        }
        return ((ConfigValue.Scalar) value).text() + "@" + value.location().line();
    }

    @Test
    void scalarsKeepTheirTextAndLine() {
        assertThat(flat("---\na: 010\nb: [no, 1:30]\nc: ~\nd: 'null'\ne: {tcp: 127.0.0.1:8001}\n---\n"))
                .isEqualTo("{a=010@2 b=[no@3, 1:30@3] c=@4 d=null@5 e={tcp=127.0.0.1:8001@6}}");
    }

    @Test
    void aliasesAndMergesRepeatValues() {
        assertThat(flat("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}")).isEqualTo("{a={x=1@1 y=2@1} b={y=3@2 x=1@1}}");
    }

    @Test
    void specialCharactersAreTextInQuotesAndComments() {
        assertThat(flat("a: \"\u201cx\u00a0\" # \u201c\u00a0")).isEqualTo("{a=\u201cx\u00a0@1}");
    }

    @Test
    void tabsMaySeparateThoughNotIndent() {
        assertThat(flat("a:\t1\t# one\nb: {c: 2}\t\n\t\nd: [3,\t4]\t# more\n\t# last\n"))
                .isEqualTo("{a=1@1 b={c=2@2} d=[3@4, 4@4]}");
    }

    @Test
    void aFileMayReachEachLimit() {
        String list = "&a [" + "1,".repeat(998) + "]";

        assertThat(flat("[".repeat(50) + "]".repeat(50))).hasSize(100);
        assertThat(YAML.parse("[" + list + ", *a".repeat(1000) + "]", "f")).isInstanceOf(ConfigValue.Sequence.class);
        assertThatThrownBy(() -> YAML.parse("[1, " + list + ", *a".repeat(1000) + "]", "f"))
                .hasMessageContaining("more than 1000000 values");
        assertThat(flat("a: 1\n# " + "\ud83d\udce1".repeat(FileLimits.WORD - 2) + "\n"))
                .isEqualTo("{a=1@1}");
    }

    static Stream<Arguments> mistakes() {
        String bomb = "a0: &a0 [x, x, x, x, x, x, x, x]\n"
                + IntStream.range(1, 12)
                        .mapToObj(i -> "a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(8) + "]\n")
                        .collect(Collectors.joining());
        return Stream.of(
                Arguments.of("a:\n\tb: 1", "2: this line is indented with a tab"),
                Arguments.of("a: 1\nb: 2\na: 3", "3: 'a' is given twice, first on line 1"),
                Arguments.of("a: 1\n---\nb: 2", "3: a second document"),
                Arguments.of("a: 1\nb: \u201cx\u201d", "2: this line has a typographic quote"),
                Arguments.of("a:\n  \u2013 b: 1", "2: this line has a typographic dash"),
                Arguments.of("a:\n\u00a0\u00a0b: 1", "2: this line has a no-break"),
                Arguments.of("a:\u00a01\nb: 2", "1: this line has a no-break"),
                Arguments.of("a: 1\nb: x\u200b", "2: this line has an invisible character"),
                Arguments.of("a: 1\nb: \033", "2: this line has a control character (U+001B)"),
                Arguments.of("a: \"x\nb: 2\n", "1: the quote that opens on this line"),
                Arguments.of("a: {b: 1\nc: 2\n", "1: a ',' or the closing '}'"),
                Arguments.of("a: \"C:\\ports\"", "1: a backslash"),
                Arguments.of("a: \"\\UFFFFFFFF\"", "1: a backslash"),
                Arguments.of("a: 1\nb\nc: 2", "2: this line is not 'key: value'"),
                Arguments.of("a: 1\n  b: 2", "2: a key cannot start here"),
                Arguments.of("a:\n    b: 1\n  c: 2", "3: this line does not fit"),
                Arguments.of("```yaml\na: 1\n```", "1: a backquote"),
                Arguments.of("a: *b", "1: this alias has no anchor"),
                Arguments.of("a: &b [*b]", "1: this value holds an alias of itself"),
                Arguments.of("a: 1\nb: !%20 1", "2: a tag means nothing"),
                Arguments.of("a: !!map%0e {}", "1: a tag means nothing"),
                Arguments.of("a: !thing 1", "1: a tag means nothing"),
                Arguments.of("a: {{b}}", "1: a key must be a word"),
                Arguments.of("[".repeat(100_000), "1: values are nested more than"),
                Arguments.of(
                        "a: &a " + "[".repeat(49) + "]".repeat(49) + "\nb: [*a]", "2: values are nested more than"),
                Arguments.of("a: 1\nb: " + "x".repeat(2 * FileLimits.WORD), "2: a word or a comment here is longer"),
                Arguments.of(bomb, "7: the file holds more than"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("mistakes")
    void aMistakeGetsItsLineAndCure(String text, String message) {
        assertThatThrownBy(() -> YAML.parse(text, "f"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("f:" + message);
    }
}
