package io.pixstack.it.rip;

import io.pixstack.api.Message;
import io.pixstack.it.CutFrames;
import io.pixstack.it.NodeContract;

/** Traffic goes to the far stub network, so it arrives only if RIP has found the route. */
class RIPContractTest extends NodeContract {
    @Override
    protected String node(int side) {
        return """
                interfaces:
                  stub: {address: 10.%d.0.1/24, layers: [{ethernet: {device: eth1}}]}
                  link: {address: 10.0.0.%d/24, layers: [{ethernet: {device: eth0}}]}
                protocols:
                  - rip: {passive: [stub]}
                """.formatted(side + 1, side + 1);
    }

    @Override
    protected void mend(Message cutFrame) {
        CutFrames.mendIP(cutFrame);
    }
}
