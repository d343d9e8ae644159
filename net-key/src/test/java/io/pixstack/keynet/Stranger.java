package io.pixstack.keynet;

import io.pixstack.api.NetworkStack;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.RoutingFormat;
import io.pixstack.keynet.internal.RoutingPacket;
import java.util.List;
import java.util.Random;

/** A neighbour that a test plays, at the far end of a node's wire. */
final class Stranger {
    private final Network net;
    private final Network.Wire wire;
    private final int victim;
    private final KeyAddress address = new KeyAddress(1, 2);
    private int counter;

    Stranger(Network net, int victim) {
        this.net = net;
        this.victim = victim;
        wire = net.line(victim, 99).wires.get(net.wires.size() - 1);
        net.attach(victim, wire);
    }

    static Advert newAdvert(Random random, int airtimeMillis) {
        byte[] seed = new byte[Identity.SEED_LENGTH];
        random.nextBytes(seed);
        Identity identity = new Identity(seed);
        Advert unsigned = new Advert(identity.publicKey, 1, 3600, airtimeMillis, 0);
        return unsigned.withSignature(identity.sign(Identity.Purpose.ADVERT, unsigned.signedPart()));
    }

    void offer(Advert advert) {
        say(new RoutingPacket.Update(new Claim(advert.address(), advert.number(), 0, 1500, false), advert));
    }

    void say(RoutingPacket.Item... items) {
        NetworkStack stack = net.node(victim).stack;
        int theirs = net.node(victim)
                .keynet
                .core
                .links
                .find(stack.findInterface(wire.name).orElseThrow())
                .tag;
        wire.inject(
                victim,
                RoutingFormat.write(new RoutingPacket(
                        new RoutingPacket.Hello(address, 5, ++counter, 3600, 0, List.of(theirs & 0xffff)),
                        List.of(items))));
    }
}
