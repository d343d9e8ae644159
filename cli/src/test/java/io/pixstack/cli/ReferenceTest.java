package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.plugin.Table;
import io.pixstack.node.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReferenceTest {
    @ParameterizedTest
    @CsvSource({"reference, options.md", "file-keys, file-keys.md", "command-line, command-line.md", "drops, drops.md"})
    void theCommittedPageIsCurrent(String word, String page) throws IOException {
        assertThat(Files.readAllLines(Path.of("..", "docs", "reference", page)))
                .as("the page is stale; run: ./pixstack generate %s > docs/reference/%s", word, page)
                .containsExactlyElementsOf(
                        Invoked.pixstack("generate", word).out().lines().toList());
    }

    @Test
    void summariesArePunctuatedAlike() {
        Plugins plugins = Plugins.load();
        List<Provider> providers = Stream.<Provider>concat(plugins.layers().stream(), plugins.protocols().stream())
                .toList();
        assertThat(providers.stream()
                        .flatMap(each -> Stream.concat(Stream.of(each.summary()), summaries(each.options()))))
                .as("a provider's or an option's summary starts with a capital and ends with a full stop")
                .isNotEmpty()
                .allMatch(summary -> summary.matches("[^a-z].*\\."));
        assertThat(providers.stream()
                        .flatMap(each -> Stream.concat(
                                each.tables().stream().map(Table::summary),
                                each.commands().stream().map(Command::summary))))
                .as("a table's or a command's summary is a cell in the console: a capital, and no full stop")
                .isNotEmpty()
                .allMatch(summary -> summary.matches("[^a-z].*[^.]"));
    }

    @Test
    void anUnknownProductGetsTheNearest() {
        Invoked result = Invoked.pixstack("generate", "referense");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("did you mean 'reference'?");
    }

    private static Stream<String> summaries(List<Option<?>> options) {
        return options.stream()
                .flatMap(option -> Stream.concat(
                        Stream.of(option.summary()), summaries(option.type().members())));
    }
}
