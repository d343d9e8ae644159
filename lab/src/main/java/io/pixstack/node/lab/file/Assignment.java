package io.pixstack.node.lab.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.YAML;
import java.util.List;

/**
 * One {@code KEY=VALUE} that changes a lab's description.
 *
 * @param location what messages call it
 */
record Assignment(String key, String text, Location location) {
    private static final int MAX_WORDS = 20;

    Assignment {
        key = key.strip();
        text = text.strip();
        List<String> words = List.of(key.split("\\.", -1));
        if (words.contains("") || words.size() > MAX_WORDS) {
            throw new BadInputException(
                    location, Text.quote(key) + " cannot be a key; join its words with single dots, as in dsr.cache");
        }
        if (text.isEmpty()) {
            throw new BadInputException(location, "the value is missing; write it after the '='");
        }
    }

    List<String> words() {
        return List.of(key.split("\\.", -1));
    }

    /** Reads the value as the console's {@code set} does: as YAML only if it starts with a bracket or a quote. */
    ConfigValue value() {
        return YAML.parseTyped(text, location);
    }

    ConfigValue.Scalar scalar(String word) {
        return new ConfigValue.Scalar(location, word);
    }

    BadInputException error(String problem) {
        return new BadInputException(location, problem);
    }
}
