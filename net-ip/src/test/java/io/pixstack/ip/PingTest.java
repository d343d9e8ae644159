package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.config.BadInputException;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PingTest {
    private final Line line = new Line();
    private final Host a = line.a;

    @Test
    void crossesARouterThreeTimesByDefault() {
        assertThat(a.run("ping 10.2.0.2")).isTrue();

        assertThat(a.lines)
                .containsExactly(
                        "PING 10.2.0.2: 56 bytes of data",
                        "64 bytes from 10.2.0.2: seq=1 ttl=63 time=8ms",
                        "64 bytes from 10.2.0.2: seq=2 ttl=63 time=4ms",
                        "64 bytes from 10.2.0.2: seq=3 ttl=63 time=4ms",
                        "round trip min/mean/max 4ms/5.33ms/8ms",
                        "3 packets transmitted, 3 received");
        assertThat(line.time.elapsed()).isEqualTo(Duration.ofMillis(2004));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 228, 229, 600, 1473, 65_507})
    void anySizeCrossesASmallerMTUEvenBeforeARPHasAnswered(int size) {
        assertThat(a.run("ping 10.2.0.2 --count=1 --size " + size)).isTrue();

        assertThat(line.router.test.drops()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.1.0.1", "127.0.0.1", "127.9.9.9"})
    void theNodeAnswersItselfWithoutTheLink(String own) {
        assertThat(a.run("ping " + own)).isTrue();

        assertThat(line.near.frames).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "10.1.0.9, From 10.1.0.1: seq=1 host unreachable",
        "10.2.0.9, From 10.1.0.2: seq=1 host unreachable",
        "10.9.9.9, From 10.1.0.2: seq=1 network unreachable"
    })
    void printsWhyThereIsNoReply(String target, String report) {
        assertThat(a.run("ping --count 1 " + target)).isFalse();

        assertThat(a.lines).endsWith(report, "1 packets transmitted, 0 received");
    }

    @Test
    void aNodeWithNoRouteSaysSo() {
        assertThat(line.b.run("ping 10.9.9.9 --count 1")).isFalse();

        assertThat(line.b.lines).contains("From 10.2.0.2: seq=1 network unreachable");
    }

    @Test
    void waitsForEachReplyBeforeTheNextRequest() {
        line.near.delay = Duration.ofSeconds(1);
        CompletableFuture<Boolean> ping = a.start("ping 10.1.0.2 --interval 1ms");

        line.time.advance(Duration.ofMillis(3900));
        assertThat(a.test.count("ip.datagrams-sent")).isEqualTo(1);
        line.settle();
        assertThat(ping).isCompletedWithValue(true);
    }

    @Test
    void aLateReplyCountsWhileItRuns() {
        a.run("ping 10.1.0.2 --count 1");
        line.near.delay = Duration.ofMillis(300);

        assertThat(a.run("ping 10.1.0.2 --count 2 --timeout 500ms")).isTrue();

        assertThat(a.lines)
                .contains("No reply to seq=1 in 500ms", "64 bytes from 10.1.0.2: seq=1 ttl=64 time=600ms (late)")
                .endsWith("2 packets transmitted, 1 received");
    }

    @Test
    void aReplyThatComesTwiceCountsOnce() {
        a.run("ping 10.1.0.2 --count 1");
        CompletableFuture<Boolean> ping = a.start("ping 10.1.0.2 --count 2");
        line.time.advance(Duration.ofMillis(100));
        TestLink.Sent<MAC> reply = line.near.frames.get(line.near.frames.size() - 1);

        MAC.TYPE
                .narrow(line.router.named("near").link())
                .orElseThrow()
                .xOpen(reply.participants())
                .xPush(reply.message());
        line.settle();

        assertThat(ping).isDone();
        assertThat(a.lines)
                .anyMatch(each -> each.endsWith("(duplicate)"))
                .endsWith("2 packets transmitted, 2 received");
    }

    @Test
    void endsWithTheTotalsWhenInterrupted() {
        CompletableFuture<Boolean> ping = a.start("ping 10.2.0.2 --count 100");
        line.time.advance(Duration.ofMillis(2001));

        ping.cancel(false);
        line.settle();

        assertThat(a.lines).endsWith("3 packets transmitted, 2 received");
        assertThat(a.test.count("ip.datagrams-sent")).isEqualTo(3);
    }

    @Test
    void closingTheStackEndsItAndLeavesNoTimer() {
        Host alone = new Host(new VirtualTime(), 1);
        alone.add("lan", "10.0.0.1/24", MAC.ethernet(new MAC(1)));
        CompletableFuture<Boolean> ping = alone.start("ping 10.0.0.2");

        alone.test.stack().close();

        assertThat(ping).isDone();
        assertThat(alone.lines).endsWith("1 packets transmitted, 0 received");
        assertThat(alone.test.time().pendingTasks()).isZero();
    }

    @Test
    void outlastsLostARPFloodsAndSlowFragmentsOnAMesh() {
        Segment mesh = new Segment(line.time, 180);
        mesh.timing = new LinkTiming(1200, 70, Duration.ofMillis(400), Duration.ofMillis(300), 8);
        mesh.delay = Duration.ofSeconds(20);
        mesh.loses = frame -> mesh.frames.size() <= 5;
        mesh.attach(a, "radio", "10.44.0.1/24");
        mesh.attach(line.b, "radio", "10.44.0.3/24");

        assertThat(a.run("ping 10.44.0.3 --count 1 --size 600")).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ping | needs one address",
                "ping 10.2.0.2 10.2.0.1 | needs one address",
                "ping 10.2.0.2 --cuont 1 | did you mean '--count'?",
                "ping 10.2.0.2 --count | --count needs a value",
                "ping 10.2.0.2 --count 0 | --count: ",
                "ping 10.2.0.2 --size 65508 | 65507",
                "ping 10.2.0.2 --timeout soon | --timeout: ",
                "ping 10.1.0.255 | not the address of one host",
                "traceroute 224.0.0.1 | not the address of one host",
                "send 10.2.0.2 | send ADDRESS TEXT",
                "send 0.0.0.0 hello | not the address of one host",
                "ln all | takes no arguments"
            })
    void badArgumentsAreRefusedBeforeAnythingIsSent(String command, String cure) {
        assertThatThrownBy(() -> a.run(command))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cure);

        assertThat(a.lines).isEmpty();
        assertThat(line.near.frames).isEmpty();
    }
}
