package io.pixstack.it.arp;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.arp.ARPResolver;
import io.pixstack.ethernet.EthernetProtocol;
import io.pixstack.sim.kit.StackContract;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

class ARPContractTest extends StackContract {
    private static final int IPV4 = 0x0800;

    @Override
    protected Consumer<Message> assemble(NetworkStack stack, int side, Consumer<Message> received) {
        Context context = stack.context().forInterface("lan");
        var ethernet = new EthernetProtocol(context, Options.NONE.with(EthernetProtocol.DEVICE, "eth0"));
        stack.addInterface("lan", null, List.of(ethernet));
        var arp = new ARPResolver<>(context, ethernet, IPV4, IPv4Address.TYPE, address(side), (to, message) -> {});
        stack.add(new Component() {
            @Override
            public <R> Optional<R> xControl(Control<R> control) {
                return Optional.empty();
            }

            @Override
            public void close() {
                arp.close();
            }
        });
        ethernet.xOpenEnable(IPV4, (from, message) -> received.accept(message));
        return arp.xOpen(address(1 - side))::xPush;
    }

    private static IPv4Address address(int side) {
        return IPv4Address.parse("10.0.0." + (side + 1));
    }
}
