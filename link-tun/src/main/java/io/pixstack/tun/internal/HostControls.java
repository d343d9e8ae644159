package io.pixstack.tun.internal;

import io.pixstack.api.Operation;
import io.pixstack.api.address.IPv4Prefix;
import java.util.List;

/** What a TUN device can be told and asked. A change takes effect later, on the device's own thread. */
public final class HostControls {
    public static final Operation<HostRoute, Boolean> OFFER = Operation.named("offer-route");
    public static final Operation<IPv4Prefix, Boolean> WITHDRAW = Operation.named("withdraw-route");
    public static final Operation<Integer, Boolean> SET_MTU = Operation.named("set-mtu");
    public static final Operation<List<String>, Boolean> SET_PEERS = Operation.named("set-peers");

    /** What became of an offer, in words. */
    public static final Operation<IPv4Prefix, String> STATE = Operation.named("route-state");

    private HostControls() {}
}
