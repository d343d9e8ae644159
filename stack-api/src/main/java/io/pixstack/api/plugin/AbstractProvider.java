package io.pixstack.api.plugin;

import io.pixstack.api.config.Option;
import java.util.List;

/** The short way to declare what a {@link Provider} of any kind has in common with the others. */
public abstract class AbstractProvider implements Provider {
    private final String name;
    private final String summary;
    private final List<Option<?>> options;

    protected AbstractProvider(String name, String summary) {
        this(name, summary, List.of());
    }

    protected AbstractProvider(String name, String summary, List<Option<?>> options) {
        this.name = name;
        this.summary = summary;
        this.options = List.copyOf(options);
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final String summary() {
        return summary;
    }

    @Override
    public final List<Option<?>> options() {
        return options;
    }
}
