package io.pixstack.arq.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import io.pixstack.api.Protocol;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.Table;
import io.pixstack.arq.ARQProtocol;
import io.pixstack.arq.ReliableHop;
import java.util.List;

/** The {@code arq} layer of node files. */
public final class ARQProvider extends AbstractProvider implements LayerProvider {
    public ARQProvider() {
        super(
                "arq",
                "A reliable hop: bursts, block acknowledgements, fragmentation and compression.",
                ARQProtocol.OPTIONS);
    }

    @Override
    public List<Table> tables() {
        return List.of(ReliableHop.NEIGHBORS);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("arq")
                .common("closed", "malformed", "no-receiver", "too-long", "too-many-neighbors")
                .add("duplicate", YES, "A fragment came again, usually because its acknowledgement was lost.")
                .add(
                        "queue-full",
                        SOMETIMES,
                        "Under load, too much was waiting for one neighbour, or too many broadcasts for the channel.")
                .add(
                        "stale",
                        SOMETIMES,
                        "Under load, it waited longer than `max-wait` for its turn (in a mesh, `send-buffer-timeout`).")
                .add(
                        "unreachable",
                        SOMETIMES,
                        "The neighbour stopped answering. In a mesh, DSR looks for another route instead.")
                .add(
                        "peer-restarted",
                        SOMETIMES,
                        "The neighbour restarted after it was sent, so it may or may not have arrived.")
                .add(
                        "unknown-session",
                        SOMETIMES,
                        "This station does not know the fragment's session, usually after a restart.")
                .add(
                        "incomplete",
                        SOMETIMES,
                        "The sender gave up an incomplete bundle, or the bundle's room was needed.")
                .add(
                        "unexpected-ack",
                        SOMETIMES,
                        "An acknowledgement is out of date, or names fragments that were never sent.")
                .add("absurd", NO, "A frame asks for too long a quiet time, or gives too much credit.")
                .add("bad-fragment", NO, "It starts a bundle inside another, continues none, or overruns its bundle.")
                .add("bad-bundle", NO, "A bundle's content does not add up to its stated length.")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new ARQProtocol<>(setup.context(), setup.below(), setup.options());
    }
}
