package io.pixstack.arq;

import static io.pixstack.api.TransmitFeedback.Outcome.DELIVERED;
import static io.pixstack.api.TransmitFeedback.Outcome.UNREACHABLE;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.Frame.Ack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How a station that is kept busy lets in those that cannot hear why. */
class OpenCallTest {
    private static final IPv4Address ALL = IPv4Address.parse("255.255.255.255");
    private static final Frame CALL = Frame.openCall(ofSeconds(2));

    private final Network network = new Network(Medium.RADIO, 1);
    private final Host a = network.add();
    private final Host gateway = network.add();

    @Test
    void aLongTransferMakesItsReceiverCallForASenderThatHasFallenSilent() {
        Host hog = network.add();
        a.send(gateway, 1, 50);
        network.settle();

        for (int second = 0; second < 300; second++) {
            hog.send(gateway, 1, 1000);
            network.time.advance(ofSeconds(1));
        }

        assertThat(gateway.count("open-calls")).isBetween(5L, 10L);
    }

    @Test
    void neitherAShortTransferNorAStreamOfShortExchangesMakesAnyoneCall() {
        Host other = network.add();
        a.send(gateway, 1, 50);
        network.time.advance(ofMinutes(1));

        for (int i = 0; i < 15; i++) {
            other.send(gateway, 1, 1000);
        }
        network.settle();
        network.time.advance(ofMinutes(1));
        for (int i = 0; i < 150; i++) {
            other.send(gateway, 1, 50);
            network.time.advance(ofSeconds(2));
        }

        assertThat(network.sent).noneMatch(sent -> sent.frame().listens());
        assertThat(gateway.received).hasSize(166);
    }

    @Test
    void aNeighborThatCallsIsNotGivenUpAndIsTriedWhileItListens() {
        a.send(gateway, 1, 50);
        network.settle();
        network.loses = frame -> true;
        Packet packet = a.send(gateway, 1, 50);
        for (int i = 0; i < 10; i++) {
            a.hear(gateway.address, ALL, CALL);
            network.time.advance(ofSeconds(30));
        }
        assertThat(packet.outcomes).isEmpty();

        long timeouts = a.count("timeouts");
        network.time.advanceUntil(() -> a.count("timeouts") > timeouts, ofMinutes(1));
        network.loses = frame -> false;
        a.hear(gateway.address, ALL, CALL);
        network.time.advance(ofSeconds(4));

        assertThat(packet.outcomes).containsExactly(DELIVERED);
    }

    @Test
    void aCallerThatNeverAnswersIsGivenUpInTheEnd() {
        network.loses = frame -> true;
        Packet packet = a.send(gateway, 1, 50);

        for (int i = 0; i < 24; i++) {
            a.hear(gateway.address, ALL, CALL);
            network.time.advance(ofSeconds(30));
        }

        assertThat(packet.outcomes).containsExactly(UNREACHABLE);
    }

    @Test
    void aSenderThatWasToldToWaitSoonGivesUpACallerThatHasGone() {
        // One burst, and a last fragment that must wait.
        gateway.congested = true;
        Packet packet = a.send(gateway, 1, 1100);
        network.time.advanceUntil(() -> !network.sent.isEmpty() && latestFrame().ack() != null, ofMinutes(1));
        Ack last = latestFrame().ack();
        network.time.advance(ofSeconds(1));
        a.hear(gateway.address, ALL, CALL);
        Ack hold = new Ack(last.next(), last.later(), 1, Frame.Order.WAIT, ofSeconds(70));
        a.hear(gateway.address, a.address, new Frame(false, false, Duration.ZERO, hold, null, null));
        gateway.stop();

        network.time.advance(ofMinutes(4));

        assertThat(packet.outcomes).containsExactly(UNREACHABLE);
    }

    @Test
    void aRecentRoutingBroadcastIsRepeatedForACallerOnceAndDataNever() {
        List<Message> sent = new ArrayList<>();
        a.hop.sendWhenClear(Message.allocate(20).setPriority(Priority.ROUTING), sent::add);
        a.hop.sendWhenClear(Message.allocate(30), sent::add);

        for (int i = 0; i < 3; i++) {
            network.time.advance(ofSeconds(10));
            a.hear(gateway.address, ALL, CALL);
        }
        network.settle();

        assertThat(sent).extracting(Message::length).containsExactly(20, 30, 20);
    }

    @Test
    void forgedCallsSilenceNobodyForGood() {
        Frame forged = Frame.openCall(ofSeconds(30));
        IPv4Address stranger = IPv4Address.parse("10.9.0.1");
        a.hear(stranger, ALL, forged);
        Packet packet = a.send(gateway, 1, 50);

        for (int i = 0; i < 60; i++) {
            a.hear(stranger, ALL, forged);
            network.time.advance(Duration.ofMillis(1500));
        }

        assertThat(packet.outcomes).containsExactly(DELIVERED);
    }

    private Frame latestFrame() {
        return network.sent.get(network.sent.size() - 1).frame();
    }
}
