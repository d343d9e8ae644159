package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.Trace;
import io.pixstack.api.plugin.Transport;
import io.pixstack.ip.internal.IPCommands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    private final Line line = new Line();
    private final Host a = line.a;

    @Test
    void tracerouteListsEachRouter() {
        assertThat(a.run("traceroute 10.2.0.2")).isTrue();

        assertThat(a.lines)
                .containsExactly("traceroute to 10.2.0.2, at most 30 hops", " 1  10.1.0.2  4ms", " 2  10.2.0.2  6ms");
    }

    @Test
    void tracerouteStopsAtAnError() {
        assertThat(a.run("traceroute 10.9.9.9")).isFalse();

        assertThat(a.lines).endsWith(" 1  10.1.0.2  4ms  network unreachable");
    }

    @Test
    void tracerouteGivesUpAfterThreeSilentHops() {
        line.far.loses = frame -> frame.participants().number() == 0x0800;

        assertThat(a.run("traceroute 10.2.0.2")).isFalse();

        assertThat(a.lines).endsWith(" 2  *", " 3  *", " 4  *", "The destination did not answer");
    }

    @Test
    void sentTextIsPrintedAsTextAtTheOtherEnd() {
        assertThat(a.run("send 10.2.0.2 héllo {} \u001b[2J")).isTrue();
        line.settle();

        assertThat(line.b.test.events())
                .map(Event::text)
                .containsExactly(
                        "Received test packet: Src: 10.1.0.1, Dst: 10.2.0.2, TTL: 63, Data: héllo {} \\x1b[2J");
    }

    @Test
    void textThatGoesNowhereIsReported() {
        assertThat(line.b.run("send 10.9.9.9 hello")).isFalse();
        a.run("send 10.9.9.9 hello");
        line.settle();

        assertThat(line.b.lines).containsExactly("No route to 10.9.9.9");
        assertThat(a.test.events())
                .map(Event::text)
                .containsExactly("Text for 10.9.9.9 was not delivered: network unreachable, says 10.1.0.2");
    }

    @Test
    void neighborsAreListedWhileTheirInterfaceIsUp() {
        a.run("ping 10.2.0.2 --count 1");
        line.router.open("10.1.0.9", 253).xPush(Message.allocate(1));
        line.router.named("far").setEnabled(false);

        line.router.run("ln");

        assertThat(line.router.lines)
                .containsExactly("interface  address          link-address", "near       10.1.0.1         a1");
        assertThat(line.router.ip.xControl(IPCommands.ARP.rows()).orElseThrow())
                .map(Object::toString)
                .containsExactly(
                        "[near, 10.1.0.1, a1, known, PT59S]",
                        "[near, 10.1.0.9, -, asking, -]",
                        "[far, 10.2.0.2, a2, known, PT59S]");
    }

    @Test
    void theTransportCarriesItsLargestPayloadWithItsTrace() {
        Trace trace = reason -> {};
        List<Message> received = new ArrayList<>();
        transport(line.b).listen(payload -> received.add(payload.copy()));
        byte[] payload = Packets.randomBytes(transport(a).maxPayload());

        transport(a).send(transport(line.b).address(), Message.of(payload).setTrace(trace));
        line.settle();

        assertThat(received).map(Message::toBytes).containsExactly(payload);
        assertThat(received).map(Message::trace).containsExactly(trace);
    }

    @Test
    void aProbeSurvivesTwoLossesAndFailsForTheAbsent() {
        AtomicInteger packets = new AtomicInteger();
        line.far.loses = frame -> frame.participants().number() == 0x0800 && packets.incrementAndGet() <= 2;

        CompletableFuture<Boolean> present = transport(a).probe(Host.address("10.2.0.2"));
        CompletableFuture<Boolean> absent = transport(a).probe(Host.address("10.2.0.9"));
        line.time.advance(Duration.ofMinutes(1));

        assertThat(present).isCompletedWithValue(true);
        assertThat(absent).isCompletedWithValue(false);
    }

    private static Transport transport(Host host) {
        return host.ip.xControl(Transport.QUERY).orElseThrow();
    }
}
