package io.pixstack.linkstate.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.ip.IPProtocol;
import io.pixstack.linkstate.OSPFProtocol;
import java.util.List;
import java.util.stream.Stream;

/** The {@code ospf} protocol of node files. */
public final class OSPFProvider extends AbstractProvider implements ProtocolProvider {
    public static final Command BROADCAST =
            new Command("broadcast", "", "Floods this router's link-state advertisements again");
    public static final Command UPDATE = new Command("update", "", "Computes OSPF's routes now");

    @Override
    public List<Command> commands() {
        return List.of(BROADCAST, UPDATE);
    }

    public OSPFProvider() {
        super(
                "ospf",
                "Link-state routing: OSPFv2, in one area.",
                List.of(
                        OSPFProtocol.INTERFACES,
                        OSPFProtocol.PASSIVE,
                        OSPFProtocol.ROUTER_ID,
                        OSPFProtocol.AREA,
                        OSPFProtocol.NETWORK,
                        OSPFProtocol.HELLO,
                        OSPFProtocol.DEAD,
                        OSPFProtocol.RETRANSMIT,
                        OSPFProtocol.COST,
                        OSPFProtocol.PRIORITY,
                        OSPFProtocol.PER_INTERFACE,
                        OSPFProtocol.AUTHENTICATION,
                        OSPFProtocol.REDISTRIBUTE,
                        OSPFProtocol.ORIGINATE,
                        OSPFProtocol.EXTERNAL_METRIC,
                        OSPFProtocol.MAX_LSAS));
    }

    @Override
    public List<Table> tables() {
        return List.of(OSPFProtocol.NEIGHBORS, OSPFProtocol.LINKS, OSPFProtocol.DATABASE, OSPFProtocol.MAP);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("ospf")
                .common("bad-checksum", "replay", "too-many-neighbors")
                .add(
                        "hello-mismatch",
                        NO,
                        "The neighbour has another `hello`, `dead` or mask, or a stub area. The log names it.")
                .add("other-area", NO, "The neighbour has another `area`.")
                .add("other-network", NO, "The neighbour's address is outside this interface's subnet.")
                .add("other-interface", SOMETIMES, "It came by an interface that is `passive`, or not in `interfaces`.")
                .add("mtu-mismatch", NO, "The neighbour's MTU is larger than this interface's, so no adjacency forms.")
                .add("own-router-id", NO, "The neighbour has this router's id. Give one of them another `router-id`.")
                .add(
                        "bad-authentication",
                        NO,
                        "The two ends differ in key, key id or algorithm, or only one has a key.")
                .add(
                        "not-adjacent",
                        SOMETIMES,
                        "A packet other than a hello came from a router that is not adjacent to this one.")
                .add(
                        "not-for-us",
                        SOMETIMES,
                        "It is for the designated routers and this is not one, or its source cannot be a neighbour.")
                .add(
                        "lsa-too-soon",
                        SOMETIMES,
                        "An LSA came within a second of the version before. Its sender will repeat it.")
                .add("database-full", NO, "An LSA did not fit, so routes are missing. Raise `max-lsas`.")
                .add(
                        "not-redistributed",
                        NO,
                        "An external route is not advertised. The node's share of `max-lsas` is used up, or overlapping prefixes leave the route no LSA id.")
                .add("unknown-lsa-type", NO, "One LSA is of an unsupported type, such as NSSA or opaque.")
                .add("bad-lsa", NO, "One LSA is malformed. The packet's others are used.")
                .add("bad-lsa-checksum", NO, "One LSA is damaged. The packet's others are used.")
                .add("bad-type", NO, "The packet is none of OSPF's five types.")
                .add("bad-length", NO, "Its length disagrees with what it holds.")
                .add("bad-version", NO, "It is not OSPFv2.")
                .build();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new OSPFProtocol(stack, options);
    }

    /** It follows the interfaces, but its id is the first address unless one is given. */
    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return Stream.concat(
                        stack.find(IPProtocol.class).stream(),
                        stack.interfaces().stream()
                                .flatMap(each -> each.address().stream())
                                .limit(options.has(OSPFProtocol.ROUTER_ID) ? 0 : 1))
                .toList();
    }
}
