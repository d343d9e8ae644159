package io.pixstack.arq;

import static io.pixstack.api.TransmitFeedback.Outcome.DELIVERED;
import static io.pixstack.api.TransmitFeedback.Outcome.DROPPED;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Which packets go stale while a receiver holds a station back, among more stations than a line has. */
class BacklogTest {
    private final Network network = new Network(Medium.RADIO, 1);
    private final Host a = network.add();
    private final Host relay = network.add();
    private final Host gateway = network.add();

    @BeforeEach
    void meetTheCrowd() {
        Stream.generate(network::add).limit(5).forEach(other -> other.send(gateway, 1, 50));
        network.settle();
    }

    @Test
    void aLightFlowOutwaitsABacklog() {
        a.longestWait = ofSeconds(20);
        gateway.congested = true;
        List<Packet> backlog =
                Stream.generate(() -> a.send(gateway, 1, 1000)).limit(20).toList();
        network.time.advance(ofSeconds(5));
        Packet light = a.send(gateway, 2, 1000);

        network.time.advance(ofSeconds(60));
        gateway.congested = false;
        network.settle();

        assertThat(backlog.subList(10, 20)).allMatch(packet -> packet.ended(DROPPED));
        assertThat(light.outcomes).containsExactly(DELIVERED);
        network.checkPromises("held back");
    }

    @Test
    void aRelayKnowsTheFewPacketsOfABacklogThatReachIt() {
        network.relay = relay;
        relay.longestWait = ofSeconds(20);
        gateway.congested = true;
        relay.send(gateway, 3, 3000);
        network.time.advance(ofSeconds(10));
        List<Packet> backlog =
                Stream.generate(() -> a.send(gateway, 1, 1000)).limit(4).toList();
        backlog.subList(1, 4).forEach(packet -> packet.withdrawn = true);
        Packet light = a.send(gateway, 2, 1000);

        network.time.advance(ofSeconds(60));
        gateway.congested = false;
        network.settle();

        assertThat(gateway.received).contains(light).doesNotContain(backlog.get(0));
        assertThat(relay.count("stale")).isEqualTo(1);
    }
}
