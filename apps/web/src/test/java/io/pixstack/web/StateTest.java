package io.pixstack.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.StackInterface;
import io.pixstack.api.Tap;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.node.Node;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.file.JSON;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** From a simulated station to the JSON that a browser gets. */
class StateTest {
    private final VirtualTime time = new VirtualTime();
    private final ToyStation toy = new ToyStation();
    private final Node node = Node.build(toy.spec(), toy.plugins(), new SimulatedEnvironment(time, 1));
    private final Context context = node.stack().context().forInterface("radio").forLayer("toy");
    private final State state = new State("hilltop", new Meanings());
    private Desk desk = newDesk();
    private String cursor = "";

    @Test
    void onlyWhatHasChangedIsSent() {
        toy.stations.add(List.of("N0CALL-2", 1, Duration.ofSeconds(5)));
        assertThat(poll()).contains("\"reset\":true", "\"map\"", "\"inbox\"", "[[\"N0CALL-2\",1,1767225595000]]");

        time.advance(Duration.ofSeconds(3));
        toy.stations.set(0, List.of("N0CALL-2", 1, Duration.ofSeconds(8)));
        assertThat(poll()).endsWith("\"reset\":false,\"station\":\"hilltop\",\"running\":true,\"now\":1767225603000}");

        toy.inbox.add(List.of(1, "N0CALL-2", "hello"));
        assertThat(poll()).contains("\"inbox\"", "hello").doesNotContain("\"map\"", "\"stations\"");
    }

    @Test
    void aRestartOrAStrangeCursorGetsEverything() {
        poll();
        desk = newDesk();
        assertThat(poll()).contains("\"reset\":true", "\"inbox\"");

        for (String strange : List.of("x", cursor + "9", cursor + "x", cursor.replace("-", "--"))) {
            cursor = strange;
            assertThat(poll()).contains("\"reset\":true", "\"inbox\"");
        }
    }

    @Test
    void textFromTheAirKeepsItsLinesAndCannotReorderThePage() {
        toy.inbox.add(List.of(1, "N0CALL-2", "\"a\"\n$1\u202eb\u001b\ud800"));

        assertThat(poll()).contains("\"\\\"a\\\"\\n$1\\\\u202eb\\\\x1b");
    }

    @Test
    void aLongBoxKeepsItsNewestMessages() {
        IntStream.range(0, NodeReader.MOST_ROWS + 3).forEach(id -> toy.inbox.add(List.of(id, "a", "b")));

        assertThat(poll()).contains("\"rows\":[[3,", "\"omitted\":3");
    }

    @Test
    void aChangedBoxSharesMostOfItsBytesWithTheVersionBefore() {
        IntStream.range(0, NodeReader.MOST_ROWS).forEach(id -> toy.inbox.add(List.of(2 * id, "a", "x".repeat(500))));
        poll();
        Set<byte[]> before = Collections.newSetFromMap(new IdentityHashMap<>());
        before.addAll(state.since(""));

        toy.inbox.remove(0);
        toy.inbox.remove(1000);
        toy.inbox.add(List.of(5000, "a", "new"));

        assertThat(poll())
                .contains(toy.inbox.stream()
                        .map(row -> "[%s,\"a\",\"%s\"]".formatted(row.get(0), row.get(2)))
                        .collect(Collectors.joining(",", "\"rows\":[", "]}")));
        assertThat(state.since("").stream()
                        .filter(piece -> !before.contains(piece))
                        .mapToInt(piece -> piece.length)
                        .sum())
                .isLessThan(150_000);
    }

    @Test
    void aStationThatStopsDuringAnActionSaysSo() {
        List<CompletableFuture<List<String>>> actions = List.of(desk.ping("a"), desk.send("a", "b"), desk.delete("1"));

        node.close();

        assertThat(actions).allSatisfy(action -> assertThat(settled(action))
                .failsWithin(Duration.ZERO)
                .withThrowableThat()
                .withCauseInstanceOf(Refusal.class)
                .withMessageContaining("stopped before it could answer"));
    }

    @Test
    void aFloodOfFramesIsSampledAndNoneIsTakenUnwatched() {
        Tap tap = context.tap(147);
        Runnable frame = () -> tap.received(Message.of("hello".getBytes(StandardCharsets.UTF_8)));
        frame.run();
        assertThat(poll()).contains("\"frames\":[]");

        IntStream.range(0, 100_000).forEach(unused -> frame.run());
        assertThat(poll().split("5 bytes", -1)).hasSize(FrameSampler.MOST_BETWEEN_READINGS + 1);
        frame.run();
        assertThat(poll()).contains("[{\"n\":101,", "\"skipped\":99900}]");

        desk.stopWatching();
        frame.run();
        assertThat(poll()).doesNotContain("frames");
    }

    @Test
    void aDropComesWithItsExplanationAndTheTimeAtWhichItRose() {
        DropReason malformed = context.dropReason("malformed");
        assertThat(context.dropReason("never")).isNotNull();
        malformed.drop(Message.allocate(0));
        assertThat(poll())
                .contains(
                        "\"drops\":[{\"interface\":\"radio\",\"reason\":\"toy.malformed\",\"count\":1,\"normal\":\"no\","
                                + "\"text\":\"It breaks the rules of its format.\",\"last\":null}]");

        time.advance(Duration.ofSeconds(1));
        malformed.drop(Message.allocate(0));
        assertThat(poll()).contains("\"count\":2", "\"last\":1767225601000");
    }

    @Test
    void routesFollowAnInterfaceThatComesAndGoes() {
        assertThat(poll()).contains("\"channels\":[]");

        StackInterface added =
                node.stack().addInterface("wire", InterfaceAddress.parse("10.1.0.1/24"), List.of(new Plug()));
        time.advance(Duration.ZERO);
        assertThat(poll()).contains("\"channels\":[{\"interface\":\"wire\"", "[[\"10.1.0.0/24\",");

        node.stack().removeInterface(added);
        assertThat(poll()).contains("\"channels\":[]", "\"routes\"").doesNotContain("10.1.0.0");
    }

    @Test
    void aPingStopsTheOneBeforeUnlessItIsRefused() {
        assertThat(settled(desk.ping("a"))).isCompleted();
        assertThat(settled(desk.ping("b"))).isCompleted();
        assertThat(settled(desk.ping("nobody"))).isCompletedExceptionally();

        assertThat(poll())
                .contains("\"to\":\"a\",\"state\":\"stopped\"", "\"to\":\"b\",\"state\":\"running\"")
                .doesNotContain("nobody");
    }

    @Test
    void thePageCannotTransmitWithoutLimit() {
        for (int i = 0; i < Desk.TRANSMISSIONS_AT_ONCE; i++) {
            assertThat(settled(desk.send("a", "hello"))).isCompleted();
        }
        assertThatThrownBy(() -> desk.send("a", "hello")).hasMessageContaining("Try again");
        assertThatThrownBy(() -> desk.ping("a")).hasMessageContaining("Try again");

        time.advance(Desk.TRANSMISSION_INTERVAL);
        assertThat(settled(desk.send("a", "hello"))).isCompleted();
        assertThat(toy.commands).hasSize(Desk.TRANSMISSIONS_AT_ONCE + 1);
    }

    private static final class Plug extends AbstractProtocol<NoAddress> {
        Plug() {
            super(NoAddress.TYPE);
            controls().answer(Controls.CARRIER, () -> true);
        }

        @Override
        protected void push(Participants<NoAddress> participants, Message message) {}
    }

    private Desk newDesk() {
        return new Desk(node.view(), () -> new NodeConsole(node));
    }

    private <T> CompletableFuture<T> settled(CompletableFuture<T> action) {
        time.advance(Duration.ZERO);
        return action;
    }

    private String poll() {
        state.update(new Snapshot(Optional.of(desk.read()), Optional.empty(), Duration.ZERO));
        String json = state.since(cursor).stream()
                .map(piece -> new String(piece, StandardCharsets.UTF_8))
                .collect(Collectors.joining());
        ConfigValue.Mapping parsed = (ConfigValue.Mapping) JSON.parse(json, "the state");
        cursor = ((ConfigValue.Scalar) parsed.entries().get(0).value()).text();
        return json;
    }
}
