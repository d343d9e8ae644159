package io.pixstack.tncserver.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.tncserver.AGWServer;
import java.util.List;

/** The {@code agw} protocol of node files. */
public final class AGWProvider extends AbstractProvider implements ProtocolProvider {
    public AGWProvider() {
        super(
                "agw",
                "An AGWPE server, through which Winlink clients, terminals and APRS programs use the node's radios.",
                List.of(AGWServer.LISTEN, AGWServer.INTERFACES, AGWServer.MAX_CLIENTS));
    }

    @Override
    public List<Table> tables() {
        return List.of(AGWServer.CLIENTS);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("agw")
                .add("malformed", NO, "A client's request has a callsign, path, PID or length that AX.25 cannot carry.")
                .add("unknown-kind", SOMETIMES, "A client's request is of a kind that this server does not have.")
                .add("no-such-port", NO, "A client named a radio port that the server lacks. Ports count from 0.")
                .add("not-connected-mode", NO, "A client asked for a link on an interface that has `connected: false`.")
                .add("not-owner", NO, "A client used a callsign that another client, or the node, has taken.")
                .add("no-link", SOMETIMES, "A client's data was for a link that it does not have, or that ended first.")
                .add("link-exists", SOMETIMES, "A call was between two callsigns that the client has a link between.")
                .add("too-many", NO, "A client has as many links or callsigns as it may.")
                .add("slow-client", SOMETIMES, "A monitored frame did not fit the queue of a client that reads slowly.")
                .build();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new AGWServer(stack, options);
    }

    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return RadioLinks.named(stack, options.find(AGWServer.INTERFACES));
    }
}
