package io.pixstack.api;

/**
 * The kind of source that a route has.
 *
 * @param preference of two routes to one prefix, the one with the lower value is used
 */
public record RouteOrigin(String name, int preference) {
    public static final RouteOrigin CONNECTED = new RouteOrigin("connected", 0);
    public static final RouteOrigin STATIC = new RouteOrigin("static", 1);
    public static final RouteOrigin OSPF = new RouteOrigin("ospf", 110);
    public static final RouteOrigin RIP = new RouteOrigin("rip", 120);
}
