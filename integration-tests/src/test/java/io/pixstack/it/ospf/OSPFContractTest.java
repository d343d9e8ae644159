package io.pixstack.it.ospf;

import io.pixstack.api.Message;
import io.pixstack.it.CutFrames;
import io.pixstack.it.NodeContract;

/** Traffic goes to the far stub network, so it arrives only if OSPF has found the route. */
class OSPFContractTest extends NodeContract {
    @Override
    protected String node(int side) {
        return """
                interfaces:
                  stub: {address: 10.%d.0.1/24, layers: [{ethernet: {device: eth1}}]}
                  link: {address: 10.0.0.%d/24, layers: [{ethernet: {device: eth0}}]}
                protocols:
                  - ospf: {passive: [stub], hello: 2s, dead: 8s}
                """.formatted(side + 1, side + 1);
    }

    @Override
    protected void mend(Message cutFrame) {
        CutFrames.mendIP(cutFrame);
    }
}
