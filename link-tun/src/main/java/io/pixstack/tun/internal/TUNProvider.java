package io.pixstack.tun.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.tun.TUNProtocol;
import java.util.List;
import java.util.stream.Stream;

/** The {@code tun} protocol of node files. */
public final class TUNProvider extends AbstractProvider implements ProtocolProvider {
    public TUNProvider() {
        super(
                "tun",
                "Lets the host's own programs use the node's address and routes, through a Linux TUN device.",
                List.of(
                        TUNProtocol.DEVICE,
                        TUNProtocol.ADDRESS,
                        TUNProtocol.MTU,
                        TUNProtocol.DEFAULT_ROUTE,
                        TUNProtocol.EXPORT_WITHIN,
                        TUNProtocol.METRIC,
                        TUNProtocol.TUNE_TCP));
    }

    @Override
    public List<Table> tables() {
        return List.of(TUNProtocol.ROUTES);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("tun")
                .add("not-ipv4", YES, "The kernel sent IPv6.")
                .add("early-syn", YES, "On a slow link, the host repeated a SYN before an answer could have come.")
                .add(
                        "early-repeat",
                        YES,
                        "On a slow link, the host repeated data too early, and the repeat proved needless.")
                .add("superseded-ack", YES, "An acknowledgement was still waiting when the host sent a newer one.")
                .add("already-acked", YES, "A segment was still waiting when the peer acknowledged another copy of it.")
                .add("connection-reset", YES, "A segment was still waiting when its connection was reset.")
                .add("repeated-reset", YES, "The host sent the same RST again, as it does for each segment of a burst.")
                .add("no-address", SOMETIMES, "The host sent a packet before the node had the address that they share.")
                .add("device-down", NO, "The kernel refused a packet, or the device was gone.")
                .build();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new TUNProtocol(stack, options);
    }

    /** It holds IP, and the address that it shares. */
    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return Stream.concat(
                        stack.components().stream()
                                .filter(each -> each.xControl(IPv4Address.TYPE.localAddress())
                                        .isPresent())
                                .limit(1),
                        stack.interfaces().stream()
                                .flatMap(each -> each.address().stream())
                                .filter(own -> options.find(TUNProtocol.ADDRESS)
                                        .map(own.address()::equals)
                                        .orElse(true))
                                .limit(1))
                .toList();
    }
}
