package io.pixstack.messages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.messages.Club.Member;
import io.pixstack.messages.internal.wire.Packet;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Retries, receipts and expiry between two stations. */
class DeliveryTest {
    private static final Options ONE_HOUR = Options.NONE.with(MessagesProtocol.LIFETIME, Duration.ofHours(1));

    private final Club club = new Club(1);

    @Test
    void aSilentStationCostsOneTryAtATimeEverMoreSlowlyAndFewWrites() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        bob.stop();
        IntStream.range(0, 50).forEach(number -> alice.send(bob, "text " + number));

        club.time.advance(Duration.ofHours(1));
        assertThat(club.flights).hasSizeBetween(8, 11);
        club.flights.clear();
        club.time.advance(Duration.ofHours(23));
        assertThat(club.flights).hasSizeBetween(15, 24);
        assertThat(alice.count("commits") - 50).isLessThan(12);

        bob.start();
        bob.send(alice, "I am back");
        club.time.advance(Duration.ofMinutes(1));
        assertThat(bob.inbox()).hasSize(50).doesNotHaveDuplicates();
        assertThat(alice.outbox()).containsOnly("DELIVERED");
    }

    @Test
    void noReceiptIsSentUntilTheMessageIsStored() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        bob.environment.setDiskFull(true);
        alice.send(bob, "Hello");
        club.time.advance(Duration.ofMinutes(5));
        assertThat(alice.outbox()).containsExactly("WAITING N0CALL-2: cannot write to its disk");
        assertThat(bob.inbox()).isEmpty();
        assertThat(bob.printed).containsExactly("cannot store messages: the disk is full; make room on it");

        bob.environment.setDiskFull(false);
        club.time.advance(Duration.ofMinutes(20));
        assertThat(alice.outbox()).containsExactly("DELIVERED");
        assertThat(bob.inbox()).containsExactly("Hello");
    }

    @Test
    void aSenderWithAFullDiskRefusesAndSendsNothing() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        alice.environment.setDiskFull(true);

        assertThatThrownBy(() -> alice.send(bob, "Hello")).hasMessageContaining("the disk is full");
        club.time.advance(Duration.ofHours(1));
        assertThat(alice.outbox()).isEmpty();
        assertThat(club.flights).isEmpty();
    }

    @Test
    void expirySaysThatTheMessageMayHaveArrivedAndALateReceiptCorrectsIt() {
        Member alice = club.add(ONE_HOUR);
        Member bob = club.add(Options.NONE);
        club.fate = flight -> List.of(flight.from().equals(bob) ? Duration.ofHours(2) : Duration.ZERO);
        alice.send(bob, "Hello");

        club.time.advance(Duration.ofMinutes(61));
        alice.restart();
        assertThat(alice.outbox()).singleElement().asString().startsWith("EXPIRED no receipt, but it may have arrived");
        club.time.advance(Duration.ofHours(2));
        alice.restart();
        assertThat(alice.outbox()).containsExactly("DELIVERED the receipt came late");
        assertThat(bob.inbox()).containsExactly("Hello");
    }

    @Test
    void aLifetimeCountsRunningTimeWhateverTheClockSays() {
        Member alice = club.add(ONE_HOUR);
        Member bob = club.add(Options.NONE);
        bob.stop();
        alice.send(bob, "Hello");
        alice.stop();
        club.time.advance(Duration.ofDays(100));
        alice.clockError = Duration.ofDays(10_000);
        alice.start();
        club.time.advance(Duration.ofMinutes(1));
        assertThat(alice.outbox()).singleElement().asString().startsWith("WAITING");

        // It is never on for an hour, and its clock starts from the same moment each time.
        for (int boot = 0; boot < 8; boot++) {
            alice.clockError = club.time.elapsed().negated();
            alice.restart();
            club.time.advance(Duration.ofMinutes(15));
        }
        assertThat(alice.outbox()).singleElement().asString().startsWith("EXPIRED");
    }

    @Test
    void aDeletedMessageDoesNotComeAgain() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        club.lose(flight -> flight.from().equals(bob));
        alice.send(bob, "Hello");
        club.time.advance(Duration.ofSeconds(1));
        bob.await(bob.messages().delete(bob.messages().inbox().get(0).id()));
        alice.stop();
        club.time.advance(Duration.ofDays(400));
        bob.restart();

        club.lose(flight -> false);
        alice.start();
        club.time.advance(Duration.ofMinutes(1));
        assertThat(alice.outbox()).containsExactly("DELIVERED");
        assertThat(bob.inbox()).isEmpty();
    }

    @Test
    void aSenderWhoseDiskIsCopiedBackDoesNotReuseNumbers() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        alice.send(bob, "one");
        var backup = alice.await(alice.records().read());
        alice.send(bob, "two");
        club.time.advance(Duration.ofSeconds(1));
        alice.environment.forgetStored();
        alice.await(alice.records().commit(backup, Set.of()));
        alice.restart();

        alice.send(bob, "three");
        club.time.advance(Duration.ofMinutes(1));
        assertThat(bob.inbox()).containsExactly("one", "two", "three");
    }

    @Test
    void aCancelledMessageIsNotTriedAgain() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        bob.stop();
        alice.await(alice.messages().cancel(alice.send(bob, "Oops").id()));
        club.time.advance(Duration.ofSeconds(1));
        bob.start();
        alice.restart();
        club.time.advance(Duration.ofDays(1));

        assertThat(bob.inbox()).isEmpty();
        assertThat(alice.outbox()).containsExactly("EXPIRED cancelled; it may have arrived");
    }

    @Test
    void aBulletinReachesAStationThatMissedItsFirstRoundsOnce() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        Member carol = club.add(Options.NONE);
        carol.stop();
        alice.await(alice.messages().send("all", "Net at eight"));
        club.time.advance(Duration.ofMinutes(10));
        alice.restart();
        bob.restart();
        carol.start();
        club.time.advance(Duration.ofDays(2));

        assertThat(bob.inbox()).containsExactly("Net at eight");
        assertThat(carol.inbox()).containsExactly("Net at eight");
        assertThat(club.flights).filteredOn(flight -> flight.to().equals(bob)).hasSize(4);
    }

    @Test
    void textStaysText() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        String text = "{} \u001b[2J\u0000 \ud83d\udce1\nsecond line ";
        alice.send(bob, text);
        club.time.advance(Duration.ofSeconds(1));
        bob.restart();

        assertThat(bob.inbox()).containsExactly(text);
        assertThat(bob.printed)
                .containsExactly("Message from N0CALL-1: {} \\x1b[2J\\x00 \ud83d\udce1\\x0asecond line ");
        assertThatThrownBy(() -> alice.send(bob, "half \ud83d")).hasCauseInstanceOf(BadInputException.class);
    }

    @Test
    void recordsThatAreDamagedOrOfAnotherVersionAreLeftAlone() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        Map<String, Map<String, String>> strange =
                Map.of("v2/inbox/1", Map.of("text", "later"), "v1/inbox/1", Map.of("time", "noon"));
        bob.await(bob.records().commit(strange, Set.of()));
        bob.restart();
        alice.send(bob, "Hello");
        club.time.advance(Duration.ofSeconds(1));

        assertThat(bob.inbox()).containsExactly("Hello");
        assertThat(bob.await(bob.records().read())).containsAllEntriesOf(strange);
        assertThat(bob.printed.get(0)).contains("damaged or of another version: 2 in all");
    }

    @Test
    void aClosedProtocolIsSilentAndItsSuccessorGoesOn() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        bob.stop();
        alice.send(bob, "Hello");
        club.time.advance(Duration.ofMinutes(1));
        alice.messages().close();
        club.time.advance(Duration.ofSeconds(1));
        assertThat(club.time.pendingTasks()).isZero();

        bob.start();
        bob.send(alice, "Anyone?");
        club.time.advance(Duration.ofHours(1));
        assertThat(club.flights)
                .filteredOn(flight -> flight.body() instanceof Packet.Receipt)
                .isEmpty();

        MessagesProtocol successor = new MessagesProtocol(alice.stack(), Options.NONE);
        club.time.advance(Duration.ofMinutes(1));
        assertThat(successor.inbox()).hasSize(1);
        assertThat(bob.inbox()).containsExactly("Hello");
    }
}
