package io.pixstack.ports;

import static io.pixstack.api.stream.StreamException.Reason.REFUSED;
import static io.pixstack.api.stream.StreamException.Reason.RESET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Counter;
import io.pixstack.api.Event;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.api.stream.StreamException;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PortsProtocolTest {
    private static final Options BOTH = forward("2222", "10.44.0.3:22")
            .with(PortsProtocol.EXPOSE, PortsProtocol.EXPOSE.type().parse(mapping("80", "8080")));

    private final VirtualTime time = new VirtualTime();
    private final List<Event> events = new ArrayList<>();
    private final FakeSide host = new FakeSide();
    private final NetworkStack stack = new NetworkStack(
            "node",
            new SimulatedEnvironment(time, 1).onEvent(events::add).setDevices((context, spec, listener) -> host));
    private final FakeSide tcp = stack.add(new FakeSide());
    private PortsProtocol ports;
    private FakeStream client;
    private FakeStream target;

    @ParameterizedTest
    @CsvSource({"forward, 10.44.0.3:22", "expose, 127.0.0.1:8080"})
    void everyByteAndThenTheEndPassesBothWaysAtAnyPace(String kind, String expectedTarget) {
        start(BOTH).connect(kind);
        Random random = new Random(1);
        byte[] bytes = new byte[300_000];
        random.nextBytes(bytes);
        List<FakeStream> ends = List.of(client, target);
        int[] sent = new int[2];
        while (!client.outputEnded || !target.outputEnded) {
            int end = random.nextInt(2);
            if (random.nextBoolean()) {
                ends.get(end).makeRoom(random.nextInt(1, 12_000));
            } else if (sent[end] < bytes.length) {
                int next = Math.min(bytes.length, sent[end] + random.nextInt(1, 20_000));
                ends.get(end).arrive(Arrays.copyOfRange(bytes, sent[end], next));
                sent[end] = next;
            } else {
                ends.get(end).endInput();
            }
        }
        ends.forEach(end -> end.handler.closed(end));

        assertThat(ends).allSatisfy(end -> {
            assertThat(end.written.toByteArray()).isEqualTo(bytes);
            assertThat(end.wasReset).isFalse();
        });
        assertThat(target.remote()).hasToString(expectedTarget);
        assertThat(row(kind)).endsWith(0, 1L, 0L, 300_000L, 300_000L, "");
        assertThat(events).isEmpty();
    }

    @Test
    void aTargetThatTakesNothingStopsTheReadingAndDelaysTheEnd() {
        start(BOTH).connect("forward");
        client.arrive(new byte[100_000]);
        client.endInput();

        assertThat(client.unread()).isEqualTo(100_000 - Splices.CHUNK);
        assertThat(target.outputEnded).isFalse();
        target.makeRoom(100_000);
        assertThat(target.outputEnded).isTrue();
        assertThat(client.outputEnded).isFalse();
    }

    @Test
    void inACrowdAStalledConnectionHoldsLess() {
        start(BOTH);
        for (int i = 0; i <= Splices.CROWD; i++) {
            connect("forward");
        }
        client.arrive(new byte[100_000]);

        assertThat(client.unread()).isEqualTo(100_000 - Splices.CHUNK_IN_CROWD);
    }

    @ParameterizedTest
    @CsvSource({"forward, true", "forward, false", "expose, true", "expose, false"})
    void aBrokenEndResetsTheOtherAndIsNoted(String kind, boolean clientBreaks) {
        start(BOTH).connect(kind);
        (clientBreaks ? client : target).fail(RESET, "it broke");

        FakeStream other = clientBreaks ? target : client;
        assertThat(other.wasReset).isTrue();
        assertThat(other.outputEnded).isFalse();
        assertThat(row(kind)).endsWith(0, 1L, 1L, 0L, 0L, "it broke");
        assertThat(count("failed-reset")).isEqualTo(1);
        assertThat(texts(Event.Kind.NOTE)).singleElement().asString().endsWith("from the client: it broke");
        assertThat(texts(Event.Kind.WARNING)).isEmpty();
    }

    @Test
    void aThousandRefusalsAreAllCountedButWarnedOfOnce() {
        start(BOTH);
        for (int i = 0; i < 1000; i++) {
            client = tcp.connectTo("node:80");
            host.latest().fail(REFUSED, "it refused");
            assertThat(client.wasReset).isTrue();
        }

        assertThat(count("failed-refused")).isEqualTo(1000);
        assertThat(texts(Event.Kind.WARNING))
                .containsExactly("expose 80: it refused; check that a server listens there");
        assertThat(texts(Event.Kind.NOTE)).hasSize(10);
    }

    @Test
    void aClientBeyondTheLimitIsResetUntilAnotherHasGone() {
        start(BOTH.with(PortsProtocol.MAX_CONNECTIONS, 1)).connect("forward");

        assertThat(tcp.connectTo("node:80").wasReset).isTrue();
        assertThat(host.connected).isEmpty();
        assertThat(client.wasReset).isFalse();
        assertThat(texts(Event.Kind.WARNING)).singleElement().asString().contains("max-connections (1) is reached");
        client.fail(RESET, "it broke");
        assertThat(tcp.connectTo("node:80").wasReset).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"forward", "expose"})
    void aStoppingNodeResetsBothEndsAndLeavesNothingRunning(String kind) {
        start(BOTH).connect(kind);
        stack.close();

        assertThat(List.of(client, target)).allMatch(end -> end.wasReset && !end.outputEnded);
        assertThat(List.of(host, tcp)).allMatch(side -> side.listening.isEmpty());
        assertThat(time.pendingTasks()).isZero();
    }

    @Test
    void theNetworksSideIsKeptAlive() {
        start(BOTH).connect("forward");
        assertThat(target.keptAlive).isTrue();
        connect("expose");
        assertThat(client.keptAlive).isTrue();
    }

    @Test
    void aSilentConnectionIsGivenUpOnlyWhenHalfClosedAndDrained() {
        start(BOTH).connect("expose");
        time.advance(Duration.ofDays(1));
        target.arrive(new byte[10]);
        target.endInput();
        time.advance(Duration.ofDays(1));
        client.makeRoom(10);
        time.advance(Duration.ofMinutes(59));
        assertThat(client.wasReset).isFalse();

        time.advance(Duration.ofMinutes(62));
        assertThat(List.of(client, target)).allMatch(end -> end.wasReset);
        assertThat(count("failed-timed-out")).isEqualTo(1);
    }

    @Test
    void aPortThatCannotBeHadLeavesNoOtherListening() {
        tcp.listen(tcp.localEndpoint(80), stream -> null);

        assertThatThrownBy(() -> start(BOTH)).isInstanceOf(DeviceException.class);
        assertThat(host.listening).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "2222, 127.0.0.1:2222, 0",
        "localhost:2222, 127.0.0.1:2222, 0",
        "[::1]:2222, [::1]:2222, 0",
        "0.0.0.0:2222, 0.0.0.0:2222, 1"
    })
    void onlyAPortThatOtherMachinesReachIsWarnedOf(String written, String listening, int warnings) {
        start(forward(written, "10.44.0.3:22"));

        assertThat(host.listening).containsOnlyKeys(listening);
        assertThat(texts(Event.Kind.WARNING)).hasSize(warnings);
    }

    @ParameterizedTest
    @CsvSource({
        "0, 10.44.0.3:22, from 1 to 65535",
        "hilltop:22, 10.44.0.3:22, 'hilltop'' is not an address; write 22 alone'",
        "22, 10.44.0.3, write it as in 10.44.0.3:22",
        "22, valley:22, write it as in 10.44.0.3:22",
        "22, 224.0.0.1:22, write it as in 10.44.0.3:22"
    })
    void aBadPortIsRefusedWithTheCure(String local, String remote, String cure) {
        assertThatThrownBy(() -> forward(local, remote))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cure);
    }

    @Test
    void itNeedsAPortAndTCP() {
        assertThatThrownBy(() -> start(Options.NONE)).hasMessageContaining("has no port");
        assertThatThrownBy(() -> new PortsProtocol(new TestStack().stack(), BOTH))
                .hasMessageContaining("needs TCP");
    }

    @Test
    void withoutAHostItLeavesTheNodesPortsFree() {
        NetworkStack simulated = new TestStack().stack();
        simulated.add(tcp);
        ports = new PortsProtocol(simulated, BOTH);

        assertThat(tcp.listening).isEmpty();
        assertThat(row("expose")).startsWith("expose", "80", "127.0.0.1:8080");
    }

    @Test
    void aCallsignIsLookedUpForEachClient() {
        List<CompletableFuture<Optional<IPv4Address>>> asked = addDirectory();
        start(forward("2222", "n0call-3:22"));
        FakeStream early = host.connectTo("127.0.0.1:2222");
        early.arrive(new byte[] {1, 2, 3});
        FakeStream gone = host.connectTo("127.0.0.1:2222");
        gone.handler.failed(gone, new StreamException(StreamException.Reason.RESET, "the client left"));
        FakeStream unlucky = host.connectTo("127.0.0.1:2222");

        asked.get(0).complete(Optional.of(IPv4Address.parse("10.44.0.3")));
        asked.get(1).complete(Optional.of(IPv4Address.parse("10.44.0.3")));
        asked.get(2).complete(Optional.empty());
        time.advance(Duration.ZERO);
        tcp.latest().makeRoom(100);

        assertThat(tcp.connected).singleElement().satisfies(stream -> {
            assertThat(stream.remote()).hasToString("10.44.0.3:22");
            assertThat(stream.written.toByteArray()).containsExactly(1, 2, 3);
        });
        assertThat(unlucky.wasReset).isTrue();
        assertThat(texts(Event.Kind.WARNING)).singleElement().asString().contains("N0CALL-3 did not answer");
    }

    private List<CompletableFuture<Optional<IPv4Address>>> addDirectory() {
        List<CompletableFuture<Optional<IPv4Address>>> asked = new ArrayList<>();
        CallsignDirectory directory = new CallsignDirectory() {
            @Override
            public Optional<String> callsign(String word) {
                return Optional.of(word.toUpperCase(Locale.ROOT));
            }

            @Override
            public NavigableMap<String, IPv4Address> known() {
                return new TreeMap<>();
            }

            @Override
            public CompletableFuture<Optional<IPv4Address>> find(String callsign) {
                asked.add(new CompletableFuture<>());
                return asked.get(asked.size() - 1);
            }
        };
        stack.add(new Component() {
            @Override
            public <R> Optional<R> xControl(Control<R> control) {
                return new ControlTable()
                        .answer(CallsignDirectory.QUERY, () -> directory)
                        .xControl(control);
            }

            @Override
            public void close() {}
        });
        return asked;
    }

    private PortsProtocolTest start(Options options) {
        ports = stack.add(new PortsProtocol(stack, options));
        return this;
    }

    private void connect(String kind) {
        boolean forward = kind.equals("forward");
        client = forward ? host.connectTo("127.0.0.1:2222") : tcp.connectTo("node:80");
        target = (forward ? tcp : host).latest();
        target.handler.opened(target);
    }

    private List<Object> row(String kind) {
        return ports.xControl(PortsProtocol.PORTS.rows()).orElseThrow().get(kind.equals("forward") ? 0 : 1);
    }

    private long count(String name) {
        return stack.counters().stream()
                .filter(counter -> counter.name().equals(name))
                .mapToLong(Counter::value)
                .sum();
    }

    private List<String> texts(Event.Kind kind) {
        return events.stream()
                .filter(event -> event.kind() == kind)
                .map(Event::text)
                .toList();
    }

    private static Options forward(String local, String remote) {
        return Options.NONE.with(
                PortsProtocol.FORWARD, PortsProtocol.FORWARD.type().parse(mapping(local, remote)));
    }

    private static ConfigValue mapping(String key, String value) {
        return new ConfigValue.Mapping(Location.NOWHERE).with(key, value);
    }
}
