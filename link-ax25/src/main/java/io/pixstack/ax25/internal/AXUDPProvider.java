package io.pixstack.ax25.internal;

import io.pixstack.api.Protocol;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.ax25.AXUDPProtocol;
import java.util.List;

/** The {@code axudp} layer of node files. */
public final class AXUDPProvider extends AbstractProvider implements LayerProvider {
    public AXUDPProvider() {
        super(
                "axudp",
                "AX.25 frames across the internet, in UDP datagrams.",
                List.of(
                        AXUDPProtocol.LISTEN,
                        AXUDPProtocol.NEIGHBORS,
                        AXUDPProtocol.PATH_DELAY,
                        AXUDPProtocol.PATH_RATE));
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("axudp")
                .common(
                        "bad-checksum",
                        "closed",
                        "disabled",
                        "no-receiver",
                        "send-queue-full",
                        "socket-error",
                        "too-long",
                        "unknown-host",
                        "unknown-sender")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        setup.requireBottom();
        return new AXUDPProtocol(setup.context(), setup.options());
    }
}
