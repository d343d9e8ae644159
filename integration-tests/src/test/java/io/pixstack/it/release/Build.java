package io.pixstack.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The two builds that a test gives the same command to. */
enum Build {
    RELEASED,
    NEW;

    static final Duration PATIENCE = Duration.ofMinutes(2);

    List<String> pixstack(Object... arguments) {
        return this == RELEASED ? Release.pixstack(arguments) : Project.pixstack(arguments);
    }

    /** Runs a command that must succeed, and returns what it printed. */
    String output(Object... arguments) {
        return answer("", arguments);
    }

    /** The same, with lines for its standard input. */
    String answer(String input, Object... arguments) {
        List<String> command = pixstack(arguments);
        try (Child child = new Child(command)) {
            input.lines().forEach(child::type);
            Child.Result result = child.finish(PATIENCE);
            assertThat(result.status()).as("%s%n%s", command, result.output()).isZero();
            return result.output();
        }
    }

    /** Returns the JSON object that a command prints after its warnings. */
    Map<?, ?> json(Object... arguments) {
        String output = output(arguments);
        return (Map<?, ?>) new Load(LoadSettings.builder().build())
                .loadFromString(output.substring(("\n" + output).indexOf("\n{")));
    }
}
