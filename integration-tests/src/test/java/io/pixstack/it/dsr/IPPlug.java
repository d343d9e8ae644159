package io.pixstack.it.dsr;

import io.pixstack.api.Controls;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.DSRModule;
import io.pixstack.ip.IPDSRModule;
import io.pixstack.ip.IPProtocol;
import io.pixstack.sim.kit.TestLink;
import java.util.List;

final class IPPlug implements Plug<IPv4Address> {
    @Override
    public IPv4Address address(int node) {
        return IPv4Address.parse("10.0.0." + (100 + node));
    }

    @Override
    public IPv4Address broadcast() {
        return IPv4Address.BROADCAST;
    }

    @Override
    public Built<IPv4Address> build(NetworkStack stack, int node, Protocol<NoAddress> link, Options options) {
        StackInterface mesh = stack.addInterface("mesh", InterfaceAddress.parse(address(node) + "/24"), List.of(link));
        IPProtocol ip = stack.add(new IPProtocol(stack, Options.NONE));
        IPDSRModule dsr = new IPDSRModule(ip, mesh, options);
        ip.xControl(IPProtocol.SET_DSR_MODULE.with(dsr));
        return new Built<>(ip, dsr, dsr.xControl(Controls.MTU).orElseThrow() - 20);
    }

    @Override
    public void makeGateway(NetworkStack stack, DSRModule<IPv4Address> dsr, int outsider) {
        TestLink<NoAddress> outside = new TestLink<>(NoAddress.TYPE).handle(Controls.PROTOCOL_NUMBER, type -> 0);
        stack.addInterface("outside", InterfaceAddress.parse(address(outsider) + "/32"), List.of(outside));
    }
}
