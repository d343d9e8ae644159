package io.pixstack.arq.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.Table;
import io.pixstack.arq.ARQProtocol;
import io.pixstack.arq.ReliableHop;
import java.util.List;

/** The {@code arq} layer of node files. */
public final class ARQProvider implements LayerProvider {
    @Override
    public String name() {
        return "arq";
    }

    @Override
    public String summary() {
        return "A reliable hop: bursts, block acknowledgements, fragmentation and compression.";
    }

    @Override
    public List<Option<?>> options() {
        return ARQProtocol.OPTIONS;
    }

    @Override
    public List<Table> tables() {
        return List.of(ReliableHop.NEIGHBORS);
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new ARQProtocol<>(setup.context(), setup.below(), setup.options());
    }
}
