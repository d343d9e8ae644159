package io.pixstack.linkstate.internal;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.linkstate.OSPFProtocol;
import java.util.List;

/** The {@code ospf} protocol of node files. */
public final class OSPFProvider implements ProtocolProvider {
    public static final Command BROADCAST =
            new Command("broadcast", "", "Floods this router's link-state advertisements again");
    public static final Command UPDATE = new Command("update", "", "Computes OSPF's routes now");

    @Override
    public List<Command> commands() {
        return List.of(BROADCAST, UPDATE);
    }

    @Override
    public String name() {
        return "ospf";
    }

    @Override
    public String summary() {
        return "Link-state routing: OSPFv2, in one area.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(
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
                OSPFProtocol.MAX_LSAS);
    }

    @Override
    public List<Table> tables() {
        return List.of(OSPFProtocol.NEIGHBORS, OSPFProtocol.LINKS, OSPFProtocol.DATABASE, OSPFProtocol.MAP);
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new OSPFProtocol(stack, options);
    }
}
