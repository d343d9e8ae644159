package io.pixstack.sim.kit;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Packets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Sends short and full messages straight into the top layer of an interface, at both its ends, to test what that layer
 * promises. The bytes are random, so that they neither compress nor avoid escaping.
 */
final class LinkProbe<A extends Address> {
    /** Long enough that Ethernet adds no padding. */
    private static final int SHORT = 64;
    /** A link that answers more has no limit worth testing. */
    private static final int LONGEST = 0xffff;

    private final String name;
    private final Random random = new Random(1);
    /** The messages on their way, by their bytes, with what to do when each arrives. */
    private final Map<String, Consumer<A>> expected = new HashMap<>();

    private final End first;
    private final End second;

    private LinkProbe(String name, Protocol<A> first, Protocol<A> second) {
        this.name = name;
        this.first = new End(first);
        this.second = new End(second);
    }

    /** Returns a probe for each interface that has the same name and kind of address in both stacks. */
    static List<LinkProbe<?>> between(NetworkStack one, NetworkStack other) {
        List<LinkProbe<?>> probes = new ArrayList<>();
        for (StackInterface each : one.interfaces()) {
            other.findInterface(each.name())
                    .flatMap(twin -> between(each.name(), each.link(), twin.link()))
                    .ifPresent(probes::add);
        }
        return probes;
    }

    private static <A extends Address> Optional<LinkProbe<?>> between(String name, Protocol<A> one, Protocol<?> other) {
        return one.addressType().narrow(other).map(twin -> new LinkProbe<>(name, one, twin));
    }

    void send() {
        first.send(second);
        second.send(first);
    }

    /** A link that carried no short message either may be joined to nothing, and is not judged. */
    void checkMTU() {
        for (End end : List.of(first, second)) {
            if (end.shortArrived && end.mtu > SHORT && !end.fullArrived) {
                throw new AssertionError("the MTU of " + name + " is " + end.mtu + ", but no message of that length"
                        + " arrived as it was sent; answer Controls.MTU with what the layer can carry");
            }
        }
    }

    void checkFeedback() {
        for (End end : List.of(first, second)) {
            end.feedback.check(end.link.xControl(Controls.FEEDBACK).orElse(TransmitFeedback.Level.NONE));
        }
    }

    private final class End implements Receiver<A> {
        final Protocol<A> link;
        final FeedbackCount feedback = new FeedbackCount();
        /** A broadcast, until a message from the other end shows the address by which this end knows it. */
        Participants<A> path;

        int mtu;
        boolean shortArrived;
        boolean fullArrived;

        End(Protocol<A> link) {
            this.link = link;
            int number = link.xControl(Controls.PROTOCOL_NUMBER.with(IPv4Packets.ETHER_TYPE))
                    .orElse(0);
            path = Participants.broadcastOn(link, number);
            link.xOpenEnable(number, this);
        }

        void send(End to) {
            Session session = link.xOpen(path);
            mtu = Math.min(LONGEST, session.xControl(Controls.MTU).orElse(SHORT));
            push(session, Math.min(SHORT, mtu), sender -> {
                shortArrived = true;
                to.path = new Participants<>(to.path.local(), sender, to.path.number());
            });
            push(session, mtu, sender -> fullArrived = true);
        }

        @Override
        public void xDemux(Participants<A> participants, Message message) {
            Consumer<A> arrival = expected.remove(message.toString());
            if (arrival != null) {
                arrival.accept(participants.remote());
            }
        }

        private void push(Session session, int length, Consumer<A> arrival) {
            byte[] bytes = new byte[length];
            random.nextBytes(bytes);
            Message message = Message.of(bytes);
            expected.put(message.toString(), arrival);
            session.xPush(feedback.watch(message));
        }
    }
}
