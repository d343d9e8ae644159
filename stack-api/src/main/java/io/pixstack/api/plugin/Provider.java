package io.pixstack.api.plugin;

import io.pixstack.api.config.Option;
import java.util.List;

/** What a plug-in declares, once, for validation, help and the reference. */
public interface Provider {
    /** Returns its key in a node file, such as {@code ax25}. */
    String name();

    /** Returns what it is, in one line. */
    String summary();

    default List<Option<?>> options() {
        return List.of();
    }

    default List<Table> tables() {
        return List.of();
    }

    default List<Command> commands() {
        return List.of();
    }

    /** Explains each reason for which it drops packets. */
    default List<DropExplanation> drops() {
        return List.of();
    }
}
