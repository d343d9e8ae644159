package io.pixstack.ip.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import io.pixstack.api.plugin.DropExplanation;
import java.util.List;

/** Explains DSR's drop reasons, whether it runs over IP or over a link. */
final class DSRDrops {
    static final List<DropExplanation> ALL = DropExplanation.forLayer("dsr")
            .common("closed", "truncated")
            .add("overheard", YES, "It was another node's to receive or relay. Its route may still be learned.")
            .add("duplicate-request", YES, "This node had already heard or relayed that request or broadcast.")
            .add("duplicate", YES, "The packet came again, usually because its acknowledgement was lost.")
            .add(
                    "no-route",
                    SOMETIMES,
                    "No route was found in time: the target is off, out of range or beyond `max-hops`. A reply with no way back counts too, and so does a packet for an address that this gateway no longer reaches.")
            .add(
                    "link-broken",
                    SOMETIMES,
                    "The next hop stopped answering, and the packet could not be salvaged onto another route.")
            .add(
                    "interface-down",
                    SOMETIMES,
                    "The interface was down. DSR keeps the packet, and treats the link as broken.")
            .add("send-buffer-full", SOMETIMES, "Too many packets were waiting for a route.")
            .add(
                    "blacklisted",
                    SOMETIMES,
                    "A request came through a neighbour that lately failed to take a reply. The link probably works one way: see `show dsr-blacklist`.")
            .add(
                    "incomplete",
                    SOMETIMES,
                    "Pieces of a long packet were still missing after ten minutes, or when their room was needed.")
            .add(
                    "unacknowledged",
                    NO,
                    "The neighbour answered other packets but never this one, or the link would not take it. Long frames suffer first on a poor link.")
            .add(
                    "stale",
                    NO,
                    "It had a route, but waited longer than `send-buffer-timeout` for its turn. More is offered than the link carries.")
            .add(
                    "retransmission-buffer-full",
                    NO,
                    "Too many packets were waiting for their next hop to confirm them. Send more slowly or, for bursts, raise `rexmt-buffer-size`.")
            .add(
                    "request-rate-limit",
                    NO,
                    "There were too many requests to relay or answer. Someone may be seeking many absent addresses.")
            .add("broadcast-rate-limit", NO, "There were too many broadcasts to send or relay.")
            .add(
                    "hop-limit",
                    NO,
                    "It had no hops left, or a request had come farther than `max-hops`. Raise the sender's `ttl`, or give the whole mesh one `max-hops`.")
            .add("too-long", NO, "It did not fit beside its route, and could not be fragmented.")
            .add(
                    "bad-destination",
                    NO,
                    "The layer above sent to a group or to this node, or named no payload protocol.")
            .add("fragmented", NO, "At the IP layer, a DSR packet arrived as an IP fragment.")
            .add(
                    "bad-segment",
                    NO,
                    "A piece of a long packet has an impossible index or length, or the whole has the wrong CRC.")
            .add("flow-state", NO, "It uses the unsupported flow state extension. Turn that off at its sender.")
            .add("unknown-option", NO, "It has an unknown option whose type says to drop the packet.")
            .add("bad-option-length", NO, "An option overruns the header, or has the wrong length for its type.")
            .add(
                    "conflicting-options",
                    NO,
                    "It repeats an option that may appear once, or has both a request and a source route.")
            .add("bad-segments-left", NO, "Its source route has more hops left than it lists.")
            .add("bad-address", NO, "A route in it has an address that cannot be a single node's.")
            .add("route-loop", NO, "A route in it has one node twice.")
            .build();

    private DSRDrops() {}
}
