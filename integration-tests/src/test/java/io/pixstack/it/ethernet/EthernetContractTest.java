package io.pixstack.it.ethernet;

import io.pixstack.it.NodeContract;

class EthernetContractTest extends NodeContract {
    @Override
    protected String node(int side) {
        return """
                interfaces:
                  link:
                    address: 10.0.0.%d/24
                    layers:
                      - ethernet: {device: eth0}
                """.formatted(side + 1);
    }
}
