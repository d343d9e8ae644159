package io.pixstack.ip.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import io.pixstack.api.plugin.DropExplanation;
import java.util.List;

/** Explains the drop reasons of IP, and of the ARP, ICMP and UDP that come with it. */
final class IPDrops {
    static final List<DropExplanation> ALL = DropExplanation.forLayer("ip")
            .common("bad-checksum", "closed", "no-receiver", "too-long", "truncated")
            .add(
                    "overheard",
                    YES,
                    "It is for another node, and came in a link broadcast or would go back onto a link without addresses.")
            .add("not-a-member", YES, "It is for a multicast group that the node has not joined on that interface.")
            .add("loss", YES, "The option `loss` dropped it on purpose.")
            .add("no-route", SOMETIMES, "No route covers its destination. See `lr`.")
            .add("interface-down", SOMETIMES, "It came from an interface that was down, or was to leave by one.")
            .add(
                    "ttl-exceeded",
                    SOMETIMES,
                    "Its TTL ran out here, because of `traceroute`, a routing loop or too low a `ttl`.")
            .add(
                    "link-full",
                    SOMETIMES,
                    "Under load, it needed fragmenting while the link's queue was full, so all of it was dropped.")
            .add(
                    "fragmentation-needed",
                    SOMETIMES,
                    "It exceeds the next link's MTU and forbids fragmenting. Its sender is told the MTU.")
            .add(
                    "martian-destination",
                    SOMETIMES,
                    "Its destination is reserved, or is loopback and it came from outside. With `tun`, the host's multicast counts here.")
            .add("route-not-found", SOMETIMES, "It was held while a route was sought, and none was found in time.")
            .add(
                    "hold-full",
                    SOMETIMES,
                    "Too many packets were held while routes were sought. The destination with the most lost its oldest.")
            .add("neighbor-failed", SOMETIMES, "Three next hops in a mesh failed to take it, one after another.")
            .add("duplicate-fragment", SOMETIMES, "A fragment brought nothing new.")
            .add(
                    "reassembly-timeout",
                    SOMETIMES,
                    "The rest of a datagram never came. On a lossy link, send datagrams that fit the MTU.")
            .add(
                    "stale-fragment",
                    SOMETIMES,
                    "An unfinished datagram was overtaken by many packets from its source, or by a whole one with its id.")
            .add("duplicate-datagram", SOMETIMES, "It came twice through a DSR mesh, fragmented in different ways.")
            .add("unknown-neighbor", NO, "The next hop is not in the link's `neighbors`. Add it, or correct the route.")
            .add(
                    "not-forwarding",
                    NO,
                    "It is for another node, and `forwarding` is off. A neighbour has this node as its gateway.")
            .add(
                    "martian-source",
                    NO,
                    "Its source is this node's own address, a broadcast, a group, loopback or reserved. Look for a loop, or two nodes with one address.")
            .add(
                    "foreign-source",
                    NO,
                    "The host sent it through `tun` from an address other than the shared one. The host cannot forward through the device.")
            .add(
                    "not-a-neighbor",
                    NO,
                    "It is for the port of a mesh's routing protocol, and did not come straight from a neighbour.")
            .add("bad-header", NO, "It has no sound IPv4 header.")
            .add("bad-option", NO, "One of its IP options is malformed.")
            .add("source-route", NO, "It has an unfinished source route, which the node does not follow.")
            .add(
                    "bad-offload",
                    NO,
                    "An offloaded packet cannot be cut into segments. Its headers contradict the driver, it would make over 2048 segments, or it belongs to a tunnel.")
            .add("bad-fragment", NO, "A fragment has an impossible size, or ends beyond the largest datagram.")
            .add(
                    "conflicting-fragment",
                    NO,
                    "Fragments of one datagram disagree, or add up to too much. The datagram is lost.")
            .add("reassembly-full", NO, "Too many datagrams or fragments were waiting to be joined.")
            .add("loopback-full", NO, "The node sent to itself faster than it received.")
            .add("text-rate-limit", NO, "Texts came faster than the node prints them.")
            .forLayer("arp")
            .common("closed", "disabled", "malformed")
            .add(
                    "no-answer",
                    SOMETIMES,
                    "The neighbour answered no request. It is off or out of range, or nobody has that address.")
            .add("queue-full", SOMETIMES, "Too much was waiting for answers, so the oldest packet went.")
            .add("cache-full", NO, "There was no room to seek its next hop. Usually someone is scanning the subnet.")
            .add("reply-rate-limit", NO, "A request for this node went unanswered, because too many came.")
            .add(
                    "address-conflict",
                    NO,
                    "Another station claims this node's address. An automatic address moves; of two fixed ones, change one.")
            .add("bad-sender", NO, "The sender's link address is a broadcast, a group or this node's own.")
            .forLayer("icmp")
            .common("bad-checksum")
            .add("broadcast", YES, "It was sent to a broadcast address or a group, and gets no answer.")
            .add("ignored-type", YES, "It is neither an echo nor the report of a lost packet: a redirect, for example.")
            .add("unexpected-reply", SOMETIMES, "An echo reply came after its `ping` had ended. Raise `--timeout`.")
            .add("malformed", NO, "It is too short, or is an error that quotes no first fragment from this node.")
            .forLayer("udp")
            .common("bad-checksum", "malformed", "no-receiver", "too-long")
            .add("receive-queue-full", NO, "A program did not read its `UDPSocket` fast enough.")
            .build();

    private IPDrops() {}
}
