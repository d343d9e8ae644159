package io.pixstack.api.plugin;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;
import static io.pixstack.api.plugin.DropExplanation.Normal.YES;

import java.util.List;

/** The reasons that mean the same in every layer. */
final class CommonDrops {
    private static final List<DropExplanation> ALL = DropExplanation.forLayer("")
            .add("bad-checksum", NO, "It was damaged on the way, or belongs to another protocol.")
            .add("closed", SOMETIMES, "It was still waiting when the layer closed, or was sent afterwards.")
            .add("disabled", SOMETIMES, "The interface was taken down. `up` brings it back.")
            .add("malformed", NO, "It breaks the rules of its format.")
            .add(
                    "no-receiver",
                    SOMETIMES,
                    "Nothing here listens to its protocol or port. That is usual on a shared link.")
            .add("other-station", YES, "It was for another station, or for a group that this node has not joined.")
            .add(
                    "own-source",
                    SOMETIMES,
                    "It came from this node's own address. Either a repeater sent it back, the network has a loop, or another node has the same address.")
            .add(
                    "replay",
                    SOMETIMES,
                    "Its sequence number was used before or is too old. It was duplicated, overtaken or recorded, or its sender restarted.")
            .add("send-queue-full", NO, "More was sent than the socket or device carries.")
            .add(
                    "socket-error",
                    NO,
                    "The system refused the datagram or reported an error, or the neighbour is on IPv6 and the socket on IPv4. The log has the cure.")
            .add("too-long", NO, "It was to be sent, but is longer than the layer can carry.")
            .add("too-many-neighbors", NO, "It came from a new neighbour, and the table of neighbours was full.")
            .add("truncated", NO, "It ends inside its header, or before the length that the header gives.")
            .add("unknown-host", SOMETIMES, "The neighbour's host name has not been resolved yet.")
            .add(
                    "unknown-sender",
                    NO,
                    "It came from a host or port that is not in `neighbors`. It is a stray, or NAT has changed a peer's port.")
            .build();

    private CommonDrops() {}

    static DropExplanation find(String reason) {
        return ALL.stream()
                .filter(each -> each.reason().equals(reason))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException(reason + " is not a common reason; explain it with add"));
    }
}
