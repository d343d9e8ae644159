package io.pixstack.it.udp;

import io.pixstack.it.NodeContract;

class UDPLinkContractTest extends NodeContract {
    @Override
    protected String node(int side) {
        return """
                interfaces:
                  link:
                    address: 10.0.0.%d/24
                    layers:
                      - udp: {listen: "127.0.0.1:5000", neighbors: ["127.0.0.1:5001"]}
                """.formatted(side + 1);
    }
}
