package io.pixstack.node;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Provider;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads nodes from a kind of file other than YAML. A jar lists it under {@code META-INF/services}, and then {@code run},
 * {@code check} and a lab's {@code nodes} take such files. It is given each file as text whose lines end in LF.
 */
public interface NodeFormat extends Provider {
    /** Returns whether a file is in this format. It must return false for PixStack's own YAML. */
    boolean recognizes(Path file, String text);

    /**
     * Reads a file that it recognises.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    NodeSpec read(Path file, String text, Plugins plugins);

    /** Returns a warning for each disagreement among files that were checked together, and that it has read. */
    default List<String> compare(Map<Path, String> texts) {
        return List.of();
    }

    /** Returns the first format, by name, that recognises a file. */
    static Optional<NodeFormat> find(Path file, String text, Plugins plugins) {
        return plugins.all(NodeFormat.class).stream()
                .filter(format -> format.recognizes(file, text))
                .findFirst();
    }
}
