package org.example.beam;

import io.pixstack.api.Event;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.node.observe.NodeObserver;
import io.pixstack.node.observe.NodeView;
import io.pixstack.node.observe.ObserverProvider;
import java.util.List;
import java.util.function.Consumer;

/** Prints each node's events, and at its end a table and a counter. */
public final class Census extends AbstractProvider implements ObserverProvider {
    private static final Option<String> TABLE = Option.of("table", OptionType.TEXT, "interfaces", "What to print.");

    public Census() {
        super("census", "Says how each node ended.", List.of(TABLE));
    }

    @Override
    public NodeObserver create(Options options, Consumer<String> output) {
        return new NodeObserver() {
            @Override
            public void published(String node, Event event) {
                output.accept("census: " + node + " " + event.kind() + " " + event.text());
            }

            @Override
            public void stopping(NodeView node) {
                output.accept("census: " + node.name() + " "
                        + node.read(options.get(TABLE)).get(0).rows());
                node.counters().stream()
                        .filter(counter -> counter.value() > 0)
                        .forEach(counter -> output.accept("census: " + node.name() + " " + counter.scope() + " "
                                + counter.name() + " " + counter.value()));
            }
        };
    }
}
