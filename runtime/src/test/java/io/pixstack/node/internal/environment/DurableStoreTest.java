package io.pixstack.node.internal.environment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DurableStoreTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    @Test
    void valuesSurviveARestartAndNothingIsCreatedBeforeTheFirst() {
        Path file = folder.resolve("state/n.state");
        DurableStore store = new DurableStore(file, warnings::add);

        assertThat(store.load("radio.auth.a key=")).isEmpty();
        assertThat(folder).isEmptyDirectory();
        save(store, "radio.auth.a key=", Long.MIN_VALUE);

        assertThat(new DurableStore(file, warnings::add).load("radio.auth.a key="))
                .hasValue(Long.MIN_VALUE);
        assertThat(file.getParent().toFile().list()).containsExactly("n.state");
        assertThat(warnings).isEmpty();
    }

    @Test
    void aDamagedFileIsWarnedOfOnceAndItsGoodValuesAreKept() throws IOException {
        DurableStore store =
                new DurableStore(Files.writeString(folder.resolve("n.state"), "a=1\nb=?\n"), warnings::add);

        assertThat(store.load("a")).hasValue(1);
        assertThat(store.load("b")).isEmpty();
        assertThat(warnings).singleElement().asString().contains("n.state is damaged", "the value of 'b'");
    }

    @Test
    void anEditorsSpacesAndLineEndsLoseNoValue() throws IOException {
        Path file = Files.writeString(folder.resolve("n.state"), "\ufeffa = 1 \r\n\r\nb=2\t\r\n");
        DurableStore store = new DurableStore(file, warnings::add);

        assertThat(store.load("a")).hasValue(1);
        assertThat(store.load("b")).hasValue(2);
        assertThat(warnings).isEmpty();
    }

    @Test
    void anUnwritableStoreIsWarnedOfOnceAndStillRemembers() throws IOException {
        Path notAFolder = Files.writeString(folder.resolve("file"), "");
        DurableStore store = new DurableStore(notAFolder.resolve("n.state"), warnings::add);

        save(store, "a", 1);
        save(store, "a", 2);

        assertThat(store.load("a")).hasValue(2);
        assertThat(warnings).singleElement().asString().contains("cannot be written", "STATE_DIRECTORY");
    }

    @Test
    void theFolderIsTheServicesThenTheUsersChoiceThenTheUsualOne() {
        Map<String, String> variables = new HashMap<>(Map.of("HOME", folder + "/home", "XDG_STATE_HOME", "relative"));
        save(DurableStore.of("../n", variables, warnings::add), "a", 1);
        variables.put("XDG_STATE_HOME", folder + "/xdg");
        save(DurableStore.of("n", variables, warnings::add), "a", 1);
        variables.put("STATE_DIRECTORY", folder + "/service" + File.pathSeparator + folder + "/other");
        save(DurableStore.of("n", variables, warnings::add), "a", 1);

        assertThat(List.of("home/.local/state/pixstack/..%2Fn.state", "xdg/pixstack/n.state", "service/n.state"))
                .allSatisfy(name -> assertThat(folder.resolve(name)).isRegularFile());
    }

    @Test
    void theLastOfManyValuesIsKeptAndAKilledWritersDraftGoes() throws IOException {
        Files.writeString(folder.resolve("draft1234567890123456.tmp"), "a=");
        Path file = folder.resolve("n.state");
        DurableStore store = new DurableStore(file, warnings::add);

        IntStream.range(0, 1000).forEach(value -> store.store("a", value));
        save(store, "a", 1000);

        assertThat(new DurableStore(file, warnings::add).load("a")).hasValue(1000);
        assertThat(folder.toFile().list()).containsExactly("n.state");
    }

    private static void save(DurableStore store, String key, long value) {
        store.store(key, value);
        store.flush(Duration.ofMinutes(1));
    }
}
