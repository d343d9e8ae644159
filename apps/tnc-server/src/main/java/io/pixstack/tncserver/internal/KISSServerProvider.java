package io.pixstack.tncserver.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.tncserver.KISSServer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The {@code kiss-server} protocol of node files. */
public final class KISSServerProvider extends AbstractProvider implements ProtocolProvider {
    public KISSServerProvider() {
        super(
                "kiss-server",
                "KISS over TCP, through which programs that make their own AX.25 frames share the node's TNC.",
                List.of(KISSServer.LISTEN, KISSServer.INTERFACE, KISSServer.ALSO, KISSServer.MAX_CLIENTS));
    }

    @Override
    public List<Table> tables() {
        return List.of(KISSServer.CLIENTS);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("kiss-server")
                .add("command", YES, "A client tried to set up the TNC, which only the node file does.")
                .add("noise", SOMETIMES, "A client sent text before its first frame, such as `KISS ON`.")
                .add("other-port", NO, "A client's frame is for a KISS port other than 0, or has a bad checksum.")
                .add("malformed", NO, "A client's frame is not AX.25, or its command is not KISS.")
                .add("bad-escape", NO, "A client's frame is wrongly escaped. The client was dropped.")
                .add("oversized", NO, "A client's frame is longer than any AX.25 frame. The client was dropped.")
                .add("truncated", NO, "A client left in the middle of a frame.")
                .add("slow-client", SOMETIMES, "A frame did not fit the queue of a client that reads slowly.")
                .build();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new KISSServer(stack, options);
    }

    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return RadioLinks.named(stack, options.find(KISSServer.INTERFACE).map(first -> Stream.concat(
                        Stream.of(first), options.find(KISSServer.ALSO).orElse(Map.of()).values().stream())
                .toList()));
    }
}
