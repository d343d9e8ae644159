package io.pixstack.node.lab.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Provider;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.spec.LabSpec;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Reads whole networks from a kind of file other than YAML. A jar lists it under {@code META-INF/services}, and then
 * {@code lab}, {@code sweep} and {@code check} take such files. It is given each file as text whose lines end in LF.
 */
public interface LabFormat extends Provider {
    /** Returns whether a file is a network in this format. It must return false for PixStack's own YAML. */
    boolean recognizes(Path file, String text);

    /**
     * Reads a file that it recognises.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    LabSpec read(Path file, String text, Plugins plugins);

    /** Reads a folder, if it holds a network in this format. */
    default Optional<LabSpec> readFolder(Path folder, Plugins plugins) {
        return Optional.empty();
    }

    /** Returns whether a file's links fit its nodes by construction. Then {@code check} need not build all the nodes at once. */
    default boolean makesLinksThatFit() {
        return false;
    }

    /** Returns the first format, by name, that recognises a file. */
    static Optional<LabFormat> find(Path file, String text, Plugins plugins) {
        return plugins.all(LabFormat.class).stream()
                .filter(format -> format.recognizes(file, text))
                .findFirst();
    }
}
