package io.pixstack.rip.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.ip.IPProtocol;
import io.pixstack.rip.RIPDialect;
import io.pixstack.rip.RIPProtocol;
import java.util.List;
import java.util.stream.Stream;

/** The {@code rip} protocol of node files. */
public final class RIPProvider extends AbstractProvider implements ProtocolProvider {
    public RIPProvider() {
        super(
                "rip",
                "Distance-vector routing: RIPv2, or the dialects of .lnx networks.",
                List.of(
                        RIPProtocol.INTERFACES,
                        RIPProtocol.DIALECT,
                        RIPProtocol.NEIGHBORS,
                        RIPProtocol.ORIGINATE,
                        RIPProtocol.PASSIVE,
                        RIPProtocol.ADVERTISE,
                        RIPProtocol.ADVERTISE_WITHIN,
                        RIPProtocol.AUTHENTICATION,
                        RIPProtocol.UPDATE,
                        RIPProtocol.TIMEOUT,
                        RIPProtocol.GARBAGE,
                        RIPProtocol.MAX_ROUTES));
    }

    @Override
    public List<Table> tables() {
        return List.of(RIPProtocol.ROUTES);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("rip")
                .common("replay", "truncated")
                .add("other-interface", SOMETIMES, "It came by an interface that is not in `interfaces`.")
                .add(
                        "bad-authentication",
                        SOMETIMES,
                        "The two ends differ in key, key id or algorithm, or only one has a key. FRR's requests count here even when the keys agree.")
                .add(
                        "unknown-sender",
                        NO,
                        "Its source is this node, or is outside the interface's subnet. Check both ends' addresses and masks.")
                .add("wrong-port", NO, "A response did not come from port 520.")
                .add("table-full", NO, "A route was not learned, for lack of room. Raise `max-routes`.")
                .add("request-rate-limit", NO, "A request went unanswered, because too many came.")
                .add("bad-version", NO, "It is older than RIPv2. Set the sender to version 2.")
                .add(
                        "bad-length",
                        NO,
                        "Its length disagrees with what it holds, or a request has too many entries. Check `dialect`.")
                .add("bad-command", NO, "It is neither a request nor a response. Check `dialect`.")
                .add("bad-family", NO, "One entry is not IPv4. The message's others are used.")
                .add("bad-metric", NO, "One entry has a metric out of range. The message's others are used.")
                .add("bad-prefix", NO, "One entry names no routable prefix. The message's others are used.")
                .build();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new RIPProtocol(stack, options);
    }

    /** It follows the interfaces, but in the dialects that advertise single hosts it notes its peers at the start. */
    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        boolean notesPeers = options.get(RIPProtocol.DIALECT) != RIPDialect.RIPV2;
        return Stream.concat(
                        stack.find(IPProtocol.class).stream(),
                        stack.interfaces().stream()
                                .flatMap(each -> each.address().stream())
                                .filter(address ->
                                        notesPeers && address.prefix().length() == 32))
                .toList();
    }
}
