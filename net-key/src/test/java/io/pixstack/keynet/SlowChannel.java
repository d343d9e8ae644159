package io.pixstack.keynet;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Controls;
import io.pixstack.api.Event;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.keynet.internal.Advert;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.RoutingFormat;
import io.pixstack.keynet.internal.RoutingPacket;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** One node on a 1200 bit/s channel, whose other stations the test plays. */
final class SlowChannel {
    final class Station {
        final int tag = ++stations;
        IPv4Address linkAddress = IPv4Address.parse("10.0.1." + tag);
        final List<Integer> list = new ArrayList<>(List.of(link().tag & 0xffff));
        final Identity identity;
        int counter;
        int holdSeconds = 50_000;

        private final Map<KeyAddress, Claim> told = new HashMap<>();

        Station() {
            byte[] seed = new byte[Identity.SEED_LENGTH];
            random.nextBytes(seed);
            identity = new Identity(seed);
        }

        Station hearing(Station... others) {
            Stream.of(others).forEach(other -> list.add(other.tag));
            return this;
        }

        /** Returns its advertisement, as offered by a station that is so far from it. */
        RoutingPacket.Update advert(int number, int distance) {
            Advert unsigned = new Advert(identity.publicKey, number, 600_000, 1400, 0);
            return new RoutingPacket.Update(
                    new Claim(identity.address, number, distance, 256, false),
                    unsigned.withSignature(identity.sign(Identity.Purpose.ADVERT, unsigned.signedPart())));
        }

        Station appear() {
            say(advert(1, 0));
            return this;
        }

        void say(RoutingPacket.Item... items) {
            deliver(packet(items));
        }

        /** Makes its next packet, which is lost unless it is delivered. */
        Message packet(RoutingPacket.Item... items) {
            for (RoutingPacket.Item item : items) {
                if (item instanceof RoutingPacket.Update update) {
                    told.put(update.claim().address(), update.claim());
                }
            }
            int digest = told.values().stream()
                    .filter(Claim::isReachable)
                    .mapToInt(Claim::fingerprint)
                    .sum();
            return RoutingFormat.write(new RoutingPacket(
                    new RoutingPacket.Hello(identity.address, tag, ++counter, holdSeconds, digest, list),
                    List.of(items)));
        }

        void deliver(Message packet) {
            port.inject(new Participants<>(OWN, linkAddress, KEYNET), packet);
        }

        boolean isReached() {
            return keynet.maxPayload(identity.address, Protection.SIGNED).isPresent();
        }
    }

    static final LinkTiming TIMING = new LinkTiming(1200, 19, Duration.ofMillis(400), Duration.ofMillis(400), 1);
    static final int KEYNET = 0x88b5;

    private static final IPv4Address OWN = IPv4Address.parse("10.0.0.1");

    final List<Event> events = new ArrayList<>();
    final TestLink<IPv4Address> port;
    final KeynetProtocol keynet;

    private final VirtualTime time = new VirtualTime();
    private final Random random = new Random(1);
    private int stations;

    SlowChannel(int mtu) {
        NetworkStack stack = new NetworkStack("node", new SimulatedEnvironment(time, 1).onEvent(events::add));
        port = new TestLink<>(IPv4Address.TYPE)
                .handle(Controls.PROTOCOL_NUMBER, type -> type)
                .answer(Controls.ARP_HARDWARE_TYPE, 1)
                .answer(IPv4Address.TYPE.localAddress(), OWN)
                .answer(IPv4Address.TYPE.broadcastAddress(), IPv4Address.parse("255.255.255.255"))
                .answer(Controls.TIMING, TIMING)
                .answer(Controls.FRAME_MTU, mtu);

        stack.addInterface("radio", null, List.of(port));
        keynet = stack.add(new KeynetProtocol(stack, Options.NONE));
        run(Duration.ofMinutes(5));
    }

    void setBusy(double share) {
        port.answer(Controls.LOAD, new ChannelLoad(share, 0, 0));
    }

    Link<?> link() {
        return keynet.core.links.all().get(0);
    }

    /** Returns the routing packets that the node sends meanwhile. */
    List<RoutingPacket> run(Duration duration) {
        time.advance(duration);
        return port.takeSent().stream()
                .filter(sent ->
                        sent.participants().number() == KEYNET && sent.message().getU8(0) == RoutingFormat.TYPE)
                .map(sent -> RoutingFormat.read(sent.message()))
                .toList();
    }

    /** Returns their items, but for the node's own advertisement. */
    List<RoutingPacket.Item> itemsIn(Duration duration) {
        return run(duration).stream()
                .flatMap(packet -> packet.items().stream())
                .filter(item -> !(item instanceof RoutingPacket.Update update
                        && update.claim().address().equals(keynet.address())))
                .toList();
    }
}
