package io.pixstack.udp.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;

import io.pixstack.api.Protocol;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.udp.UDPLink;
import java.util.List;

/** The {@code udp} layer of node files. */
public final class UDPLinkProvider extends AbstractProvider implements LayerProvider {
    public UDPLinkProvider() {
        super(
                "udp",
                "A virtual link that carries each packet in a UDP datagram.",
                List.of(UDPLink.LISTEN, UDPLink.NEIGHBORS, UDPLink.MTU, UDPLink.PATH_RATE));
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("udp")
                .common(
                        "closed",
                        "disabled",
                        "no-receiver",
                        "send-queue-full",
                        "socket-error",
                        "too-long",
                        "unknown-host",
                        "unknown-sender")
                .add(
                        "unknown-neighbor",
                        NO,
                        "The next hop is not in the link's `neighbors`. Add it, or correct the route.")
                .add("bad-header", NO, "The datagram neither is IPv4 nor has the link's header.")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        setup.requireBottom();
        return new UDPLink(setup.context(), setup.options());
    }
}
