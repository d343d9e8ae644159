package io.pixstack.ip.internal;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.ip.IPProtocol;
import java.util.List;

/** Gives IPv4, ICMP and UDP to every node that has an address. */
public final class IPProvider extends AbstractProvider implements ProtocolProvider {

    public IPProvider() {
        super(
                "ip",
                "IPv4 with ICMP, UDP and ARP; every node that has an address runs it.",
                List.of(
                        IPProtocol.TTL,
                        IPProtocol.FORWARDING,
                        IPProtocol.ICMP_ERROR_INTERVAL,
                        IPProtocol.ICMP_ERRORS,
                        IPProtocol.LOSS,
                        IPProtocol.CONSOLE));
    }

    @Override
    public List<Table> tables() {
        return List.of(IPCommands.ARP, IPCommands.NEIGHBORS);
    }

    @Override
    public List<Command> commands() {
        return List.of(IPCommands.PING, IPCommands.TRACEROUTE, IPCommands.LIST_NEIGHBORS, IPCommands.SEND);
    }

    @Override
    public boolean isImplied(NetworkStack stack) {
        return stack.interfaces().stream().anyMatch(each -> each.address().isPresent());
    }

    @Override
    public List<DropExplanation> drops() {
        return IPDrops.ALL;
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        return new IPProtocol(stack, options);
    }

    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return List.of();
    }
}
