package io.pixstack.it.messages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.pixstack.api.config.BadInputException;
import io.pixstack.it.Project;
import io.pixstack.messages.MessagesProtocol;
import io.pixstack.messages.TextMessage;
import io.pixstack.messages.TextMessage.State;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages over the real layers, as a lab's user sends them. */
class MessagesLabTest {
    private static final String LONGEST = "\u00e9".repeat(250);
    private static final String ONE_CHANNEL = "links: [[alice, bob, carol]]";
    private static final String LINE = "links: [[alice, bob], [bob, carol]]";

    @TempDir
    Path folder;

    private final List<String> printed = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"dsr: true", "dsr: {arq: false}", "mtu: 256", "mtu: 32"})
    void theLongestMessageCrossesEveryKindOfRadioLinkWithNoAddresses(String ax25) {
        try (Lab lab = club("", ax25, "", ax25.startsWith("dsr") ? LINE : ONE_CHANNEL)) {
            assertThat(lab.command("alice", "msg --wait carol " + LONGEST).lines())
                    .containsExactly("Message 1 to N0CALL-3 is waiting", "Message 1 to N0CALL-3 is delivered");
            lab.command("alice", "msg all " + LONGEST);
            lab.runFor(Duration.ofHours(4));

            assertThat(messages(lab, "carol").inbox())
                    .extracting(TextMessage::from, TextMessage::to, TextMessage::text)
                    .containsExactly(tuple("N0CALL-1", "N0CALL-3", LONGEST), tuple("N0CALL-1", "all", LONGEST));
            assertThat(messages(lab, "alice").inbox()).isEmpty();
            assertThat(states(lab, "alice")).containsExactly(State.DELIVERED, State.SENT);
        }
    }

    @Test
    void aCallsignANameAndAnAddressAreOneConversation() {
        try (Lab lab = club("address: 10.44.0.%d/24,", "dsr: true", "", LINE)) {
            for (String to : List.of("n0call-3", "carol", "10.44.0.3")) {
                assertThat(lab.command("alice", "msg --wait " + to + " Hello,  you")
                                .succeeded())
                        .isTrue();
            }
            assertThat(messages(lab, "alice").outbox())
                    .extracting(TextMessage::to)
                    .containsOnly("N0CALL-3");
            assertThat(printed)
                    .filteredOn("carol: Message from N0CALL-1: Hello,  you"::equals)
                    .hasSize(3);
        }
    }

    @Test
    void aProgramThatKnowsOnlyAnAddressLearnsTheCallsignFromTheReceipt() {
        try (Lab lab = club("address: 10.44.0.%d/24,", "dsr: true", "", LINE)) {
            var unused = messages(lab, "alice").send("10.44.0.3", "Hello");
            lab.runFor(Duration.ofMinutes(3));

            assertThat(messages(lab, "alice").outbox())
                    .extracting(TextMessage::to, TextMessage::state)
                    .containsExactly(tuple("N0CALL-3", State.DELIVERED));
            assertThat(messages(lab, "carol").inbox())
                    .extracting(TextMessage::from)
                    .containsExactly("N0CALL-1");
        }
    }

    @Test
    void mistakesGetACure() {
        try (Lab lab = club("address: 10.44.0.%d/24,", "dsr: true", "", LINE)) {
            assertThat(refusal(lab, "msg carl Hello")).contains("did you mean 'carol'?");
            assertThat(refusal(lab, "msg bob2 Hello")).contains("did you mean 'bob'?");
            assertThat(refusal(lab, "msg carol")).contains("msg [--wait] TO TEXT");
            assertThat(refusal(lab, "msg --wiat carol Hello")).contains("unknown option '--wiat'");
            assertThat(refusal(lab, "msg carol x" + LONGEST)).contains("501 bytes, and the most is 500");
            assertThat(refusal(lab, "msg 10.44.0.255 Hello")).contains("write all for a bulletin");
            assertThat(refusal(lab, "msg QST Hello")).contains("write all for a bulletin");
            assertThat(refusal(lab, "msg-cancel 7")).contains("no message 7 is waiting");
            assertThat(refusal(lab, "msg-delete 7")).contains("there is no message 7");
            assertThat(messages(lab, "alice").outbox()).isEmpty();

            assertThat(lab.command("alice", "msg K9ZZZ --wait is text here").lines())
                    .containsExactly("Message 1 to K9ZZZ is waiting (nobody has heard of K9ZZZ)");
            assertThat(refusal(lab, "msg-delete 1")).contains("first write msg-cancel 1");
            assertThat(lab.command("alice", "msg-cancel 1").lines()).containsExactly("Cancelled 1 message");
            assertThat(lab.command("alice", "msg-delete outbox").lines()).containsExactly("Deleted 1 message");
        }
    }

    @Test
    void aMessageToOneselfIsANote() {
        try (Lab lab = club("", "dsr: true", "", LINE)) {
            assertThat(lab.command("alice", "msg --wait alice Buy coax").succeeded())
                    .isTrue();

            assertThat(messages(lab, "alice").inbox())
                    .extracting(TextMessage::text)
                    .containsExactly("Buy coax");
            assertThat(lab.results().airtime()).isZero();
        }
    }

    @Test
    void senderAndReceiverNeedNeverBeOnTogether() {
        try (Lab lab = club("", "dsr: true", "leave-with: N0CALL-2", LINE)) {
            lab.stop("carol");
            lab.command("alice", "msg carol Hello");
            lab.runFor(Duration.ofMinutes(3));
            assertThat(messages(lab, "alice").outbox())
                    .extracting(TextMessage::state, TextMessage::detail)
                    .containsExactly(tuple(State.WAITING, "held by N0CALL-2"));

            lab.stop("alice");
            lab.runFor(Duration.ofHours(5));
            lab.start("carol");
            lab.runFor(Duration.ofMinutes(3));
            assertThat(messages(lab, "carol").inbox())
                    .extracting(TextMessage::from)
                    .containsExactly("N0CALL-1");

            lab.stop("carol");
            lab.runFor(Duration.ofHours(5));
            lab.start("alice");
            lab.runFor(Duration.ofMinutes(3));
            assertThat(states(lab, "alice")).containsExactly(State.DELIVERED);
            assertThat(messages(lab, "bob").xControl(MessagesProtocol.HELD.rows()))
                    .contains(List.of());
        }
    }

    @Test
    void beaconsTellOfMailboxesAndNamesAndOfAStationThatIsBack() {
        try (Lab lab = club("address: 10.44.0.%d/24,", "dsr: true, beacon: {}", "", LINE)) {
            lab.runFor(Duration.ofMinutes(20));
            lab.stop("carol");
            lab.runFor(Duration.ofHours(2));
            // A program has no help from the lab with names.
            var unused = messages(lab, "alice").send("Carol", "Hello");
            lab.runFor(Duration.ofMinutes(3));
            assertThat(messages(lab, "alice").outbox())
                    .extracting(TextMessage::to, TextMessage::detail)
                    .containsExactly(tuple("N0CALL-3", "held by N0CALL-2"));
            lab.command("alice", "msg all Net at eight");
            lab.runFor(Duration.ofHours(10));

            lab.start("carol");
            lab.runFor(Duration.ofMinutes(10));
            assertThat(messages(lab, "carol").inbox())
                    .extracting(TextMessage::text)
                    .containsExactlyInAnyOrder("Hello", "Net at eight");
            assertThat(states(lab, "alice")).containsExactly(State.DELIVERED, State.SENT);
        }
    }

    @Test
    void dsrBetweenIPAddressesCarriesMessagesOverPlainAX25() {
        try (Lab lab = club("address: 10.44.0.%d/24,", "mtu: 256", "}}, {dsr: {", LINE)) {
            assertThat(lab.command("alice", "msg --wait carol Hello").succeeded())
                    .isTrue();
        }
    }

    @Test
    void aLANBehindAGatewayTalksWithTheMesh() {
        try (Lab lab = load("""
                nodes:
                  desk:
                    interfaces: {lan: {address: 192.168.1.2/24, layers: [{ethernet: {device: eth0}}]}}
                    routes: [{to: 0.0.0.0/0, via: 192.168.1.1}]
                    protocols: [{messages: {}}]
                  gateway:
                    interfaces:
                      lan: {address: 192.168.1.1/24, layers: [{ethernet: {device: eth0}}]}
                      radio: {address: 10.44.0.1/24, layers: [{kiss: {tcp: '127.0.0.1:8001'}}, {ax25: {callsign: N0CALL-1, dsr: true}}]}
                    protocols: [{messages: {}}]
                  hill:
                    interfaces:
                      radio: {address: 10.44.0.2/24, layers: [{kiss: {tcp: '127.0.0.1:8002'}}, {ax25: {callsign: N0CALL-2, dsr: true}}]}
                    routes: [{to: 192.168.1.0/24, via: 10.44.0.1}]
                    protocols: [{messages: {}}]
                links: [['desk:lan', 'gateway:lan'], ['gateway:radio', 'hill:radio']]
                """)) {
            assertThat(lab.command("hill", "msg --wait 192.168.1.2 Hello").succeeded())
                    .isTrue();
            lab.stop("desk");
            lab.start("desk");
            var unused = messages(lab, "desk").send("N0CALL-2", "Hello yourself");
            lab.runFor(Duration.ofMinutes(1));
            lab.command("desk", "msg all From the desk");
            lab.runFor(Duration.ofMinutes(1));
            lab.command("hill", "msg all From the hill");
            lab.runFor(Duration.ofHours(4));

            assertThat(messages(lab, "desk").inbox())
                    .extracting(TextMessage::from, TextMessage::text)
                    .containsExactly(tuple("N0CALL-2", "Hello"), tuple("N0CALL-2", "From the hill"));
            assertThat(messages(lab, "hill").inbox())
                    .extracting(TextMessage::from, TextMessage::text)
                    .containsExactly(tuple("192.168.1.2", "Hello yourself"), tuple("192.168.1.2", "From the desk"));
            assertThat(messages(lab, "gateway").inbox()).hasSize(2);
        }
    }

    /** Bob is a mailbox. */
    private Lab club(String address, String ax25, String options, String links) {
        StringBuilder file = new StringBuilder("nodes:\n");
        List<String> names = List.of("alice", "bob", "carol");
        for (int number = 1; number <= names.size(); number++) {
            file.append("  %s: {interfaces: {radio: {%s layers: ["
                            .formatted(names.get(number - 1), address.formatted(number)))
                    .append("{kiss: {tcp: '127.0.0.1:800%d'}}, {ax25: {callsign: N0CALL-%d, %s}}]}}, "
                            .formatted(number, number, ax25))
                    .append("protocols: [{messages: {%s}}]}\n"
                            .formatted(number == 2 && !options.contains("dsr") ? "mailbox: true" : options));
        }
        return load(file + links);
    }

    private Lab load(String file) {
        Lab lab = Lab.load(Project.write(folder.resolve("lab.yaml"), "duration: 24h\n" + file), 1);
        lab.addListener(happening -> printed.add(happening.node() + ": " + happening.text()));
        return lab;
    }

    private static String refusal(Lab lab, String line) {
        try {
            Lab.Reply reply = lab.command("alice", line);
            assertThat(reply.succeeded()).isFalse();
            assertThat(reply.lines()).hasSize(1);
            return reply.lines().get(0);
        } catch (BadInputException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private static List<State> states(Lab lab, String node) {
        return messages(lab, node).outbox().stream().map(TextMessage::state).toList();
    }

    static MessagesProtocol messages(Lab lab, String node) {
        return lab.stack(node).find(MessagesProtocol.class).orElseThrow();
    }
}
