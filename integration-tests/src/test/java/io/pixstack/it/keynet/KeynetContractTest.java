package io.pixstack.it.keynet;

import io.pixstack.it.NodeContract;

class KeynetContractTest extends NodeContract {
    @Override
    protected String node(int side) {
        return "{interfaces: {link: {layers: [{ethernet: {device: eth0}}]}}, protocols: [keynet]}";
    }
}
