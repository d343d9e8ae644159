package io.pixstack.lnx.internal.file;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a node file of generations 1 to 3, which has a line for each point-to-point link. */
final class LinkList {
    private LinkList() {}

    static LNXNode parse(List<Line> lines, String name) {
        Line first = lines.get(0);
        Generation generation = generationOf(first);
        List<LNXNode.Interface> interfaces = new ArrayList<>();
        Map<IPv4Address, Location> locals = new HashMap<>();
        Map<IPv4Address, Location> remotes = new HashMap<>();
        for (Line line : lines.subList(generation == Generation.FIRST ? 0 : 1, lines.size())) {
            LNXNode.Interface link = link(generation, interfaces.size(), first, line);
            claim(link, locals, remotes);
            interfaces.add(link);
        }
        if (interfaces.isEmpty()) {
            throw first.error("this node has no links; add a line for each below this one");
        }
        return LNXNode.router(name, generation, interfaces, first.location());
    }

    private static Generation generationOf(Line first) {
        boolean hasPort = first.words().get(0).contains(":");
        int count = first.words().size();
        if (count == 1 && hasPort) {
            first.get(0, HostPort::parse);
            return Generation.SECOND;
        }
        if (count == 2 && first.words().get(1).matches("[0-9]+")) {
            first.socket(0);
            return Generation.THIRD;
        }
        if (hasPort && first.words().stream().skip(1).anyMatch(word -> word.contains(":"))) {
            return Generation.FIRST;
        }
        throw first.error(Text.quote(first.text()) + " cannot start a .lnx file; begin with this node's 'HOST PORT',"
                + " or with 'interface NAME ADDRESS/LENGTH HOST:PORT'");
    }

    private static LNXNode.Interface link(Generation generation, int number, Line first, Line line) {
        if (generation == Generation.FIRST) {
            line.require("LOCAL-HOST:PORT LOCAL-VIP REMOTE-HOST:PORT REMOTE-VIP");
            return LNXNode.pointToPoint(
                    number, line.host(1), line.get(0, HostPort::parse), peer(line, 3, line.get(2, HostPort::parse)));
        }
        if (generation == Generation.SECOND) {
            line.require("REMOTE-HOST:PORT LOCAL-VIP REMOTE-VIP");
            return LNXNode.pointToPoint(
                    number, line.host(1), first.get(0, HostPort::parse), peer(line, 2, line.get(0, HostPort::parse)));
        }
        line.require("REMOTE-HOST PORT LOCAL-VIP REMOTE-VIP");
        return LNXNode.pointToPoint(number, line.host(2), first.socket(0), peer(line, 3, line.socket(0)));
    }

    private static LNXNode.Neighbor peer(Line line, int index, HostPort socket) {
        return new LNXNode.Neighbor(line.host(index), socket, line.location());
    }

    /** Notes where a link's addresses first appear. Only the local one may be shared, and only with other local ones. */
    private static void claim(
            LNXNode.Interface link, Map<IPv4Address, Location> locals, Map<IPv4Address, Location> remotes) {
        IPv4Address local = link.address().address();
        IPv4Address remote = link.neighbors().get(0).address();
        if (local.equals(remote)) {
            throw new BadInputException(
                    link.location(), "both ends of this link have the address " + local + "; give each its own");
        }
        requireUnused(local, remotes, link);
        requireUnused(remote, remotes, link);
        requireUnused(remote, locals, link);
        locals.putIfAbsent(local, link.location());
        remotes.put(remote, link.location());
    }

    private static void requireUnused(IPv4Address address, Map<IPv4Address, Location> used, LNXNode.Interface link) {
        Location other = used.get(address);
        if (other != null) {
            throw new BadInputException(
                    link.location(),
                    address + " is also on line " + other.line()
                            + "; give each end of each link an address of its own");
        }
    }
}
