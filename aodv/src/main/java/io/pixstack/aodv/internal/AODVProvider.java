package io.pixstack.aodv.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import io.pixstack.aodv.AODVOptions;
import io.pixstack.aodv.AODVProtocol;
import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.ip.MeshInterface;
import java.util.List;

/** The {@code aodv} protocol of node files. */
public final class AODVProvider extends AbstractProvider implements ProtocolProvider {
    public AODVProvider() {
        super("aodv", "Ad hoc On-Demand Distance Vector routing (RFC 3561).", AODVOptions.ALL);
    }

    @Override
    public List<Table> tables() {
        return List.of(AODVProtocol.ROUTES);
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("aodv")
                .common("malformed")
                .add("duplicate-request", YES, "The node had seen this request, or sent it.")
                .add("ring-edge", YES, "A request had gone as far as its originator allowed.")
                .add(
                        "request-covered",
                        YES,
                        "On a busy channel, a request was not relayed, because enough neighbours had relayed it.")
                .add("needless-reply", YES, "A reply was no better than one that the node had passed on.")
                .add(
                        "no-route",
                        SOMETIMES,
                        "A neighbour sent data for a destination to which this node has no route. It is told.")
                .add("no-reverse-route", SOMETIMES, "The route back to a reply's originator had broken or expired.")
                .add(
                        "stale",
                        SOMETIMES,
                        "A request or reply had an older sequence number than the node knows, or no lifetime.")
                .add(
                        "blacklisted",
                        SOMETIMES,
                        "A request or hello came from a neighbour that lately did not hear this node.")
                .add(
                        "rebooting",
                        SOMETIMES,
                        "It came while the node kept out of routing after a restart. See `reboot-wait`.")
                .add(
                        "not-forwarding",
                        SOMETIMES,
                        "A request or reply was for other nodes, and IP's `forwarding` is off.")
                .add("request-rate-limit", NO, "A request was neither answered nor relayed, because too many came.")
                .add(
                        "error-rate-limit",
                        NO,
                        "An error was not sent, because too many were. The next packet brings another.")
                .add("table-full", NO, "A route was not learned, for lack of room. Raise `max-routes`.")
                .add(
                        "looping",
                        NO,
                        "A reply offered a route to this node itself, a message had made more hops than `net-diameter`, or data kept coming back. Give all nodes the same timers.")
                .add(
                        "bad-address",
                        NO,
                        "It names a broadcast address or a group as a node, or its sender as another node.")
                .add("unknown-type", NO, "It is not a message of RFC 3561.")
                .add("unknown-extension", NO, "It has an extension that may not be skipped.")
                .build();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new AODVProtocol(stack, options);
    }

    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return MeshInterface.dependencies(stack, options, AODVOptions.INTERFACES);
    }
}
