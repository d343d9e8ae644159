package io.pixstack.ip.internal;

import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.Table;

/** What IP adds to the console. */
public final class IPCommands {
    public static final Command PING = new Command(
            "ping",
            "ADDRESS [--count N] [--size N] [--interval T] [--timeout T]",
            "Sends ICMP echo requests, one at a time");
    public static final Command TRACEROUTE = new Command(
            "traceroute", "ADDRESS [--max-hops N] [--timeout T]", "Lists the IP routers on the way to an address");
    public static final Command LIST_NEIGHBORS =
            new Command("ln", "", "Lists the neighbours on interfaces that are up");
    public static final Command SEND = new Command(
            "send", "ADDRESS TEXT", "Sends a line of text, which the other node prints; msg gets a receipt");
    public static final Table NEIGHBORS = new Table(
            "neighbors", "The IP neighbours on interfaces that are up", "interface", "address", "link-address");
    public static final Table ARP = new Table(
            "arp", "The link addresses of IP neighbours", "interface", "address", "link-address", "state", "expires");

    private IPCommands() {}
}
