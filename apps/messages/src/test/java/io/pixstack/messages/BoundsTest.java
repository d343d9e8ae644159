package io.pixstack.messages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.Options;
import io.pixstack.messages.Club.Member;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.PacketFormat;
import io.pixstack.messages.internal.wire.Status;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What happens when a box, or the memory of what has arrived, is full. */
class BoundsTest {
    private static final Options SMALL_INBOX = Options.NONE.with(MessagesProtocol.MAX_INBOX, 8);

    private final Club club = new Club(1);

    @Test
    void oneStationGetsAQuarterOfAnInboxAndIsToldSo() {
        Member bob = club.add(SMALL_INBOX);
        Member mallory = club.add(Options.NONE);
        Member alice = club.add(Options.NONE);
        alice.send(bob, "before");
        IntStream.range(0, 6).forEach(number -> mallory.send(bob, "spam " + number));
        club.time.advance(Duration.ofMinutes(1));
        alice.send(bob, "after");
        club.time.advance(Duration.ofHours(1));

        assertThat(bob.inbox()).containsExactly("before", "spam 0", "spam 1", "after");
        assertThat(mallory.outbox().subList(2, 6)).containsOnly("WAITING N0CALL-1: inbox full");

        // With nobody there to delete anything, its newer messages take the place of its own older ones.
        club.time.advance(Duration.ofDays(2));
        assertThat(mallory.outbox()).containsOnly("DELIVERED");
        assertThat(bob.inbox()).hasSize(4).startsWith("before", "after");
    }

    @Test
    void aFullInboxDropsTheOldestOfWhoeverHasMost() {
        Member bob = club.add(SMALL_INBOX.with(MessagesProtocol.KEEP, Duration.ZERO));
        for (int number = 0; number < 8; number++) {
            Member sender = club.add(Options.NONE);
            sender.send(bob, "from " + number);
            if (number == 3) {
                sender.send(bob, "more from 3");
            }
            club.time.advance(Duration.ofSeconds(1));
        }
        assertThat(bob.inbox())
                .hasSize(8)
                .contains("from 0", "more from 3", "from 7")
                .doesNotContain("from 3");
    }

    @Test
    void aFloodIntoAnInboxFullOfOldMessagesShutsOutNobodyElse() {
        Member bob = club.add(Options.NONE.with(MessagesProtocol.MAX_INBOX, 12));
        Member friend = club.add(Options.NONE);
        IntStream.range(0, 12).forEach(number -> (number < 3 ? friend : club.add(Options.NONE)).send(bob, "old"));
        club.time.advance(Duration.ofDays(1));
        Member mallory = club.add(Options.NONE);
        Member alice = club.add(Options.NONE);
        IntStream.range(0, 20).forEach(number -> mallory.send(bob, "spam"));
        club.time.advance(Duration.ofMinutes(10));
        alice.send(bob, "Hello");
        club.time.advance(Duration.ofMinutes(1));

        assertThat(alice.outbox()).containsExactly("DELIVERED");
        assertThat(bob.inbox()).hasSize(12).filteredOn("spam"::equals).hasSize(2);
    }

    @Test
    void aFloodOfMessagesIsSummedUpOnTheConsole() {
        Member bob = club.add(Options.NONE);
        Member mallory = club.add(Options.NONE);
        Member alice = club.add(Options.NONE);
        IntStream.range(0, 300).forEach(number -> mallory.send(bob, "spam"));
        alice.send(bob, "Hello");
        club.time.advance(Duration.ofMinutes(2));

        assertThat(bob.inbox()).hasSize(301);
        assertThat(bob.printed).hasSizeLessThan(30).contains("Message from N0CALL-3: Hello");
        assertThat(bob.printed).last().asString().startsWith("More messages have come");
    }

    @Test
    void aFullOutboxRefusesOnlyWhileAllItsMessagesWait() {
        Member alice = club.add(Options.NONE.with(MessagesProtocol.MAX_OUTBOX, 4));
        Member bob = club.add(Options.NONE);
        bob.stop();
        IntStream.range(0, 4).forEach(number -> alice.send(bob, "text " + number));
        assertThatThrownBy(() -> alice.send(bob, "refused")).hasMessageContaining("the outbox is full");

        bob.start();
        club.time.advance(Duration.ofMinutes(1));
        alice.send(bob, "text 4");
        assertThat(alice.messages().outbox())
                .extracting(TextMessage::text)
                .containsExactly("text 1", "text 2", "text 3", "text 4");
    }

    @Test
    void moreMessagesCanWaitThanOneStreamHasRoomFor() {
        Member alice = club.add(Options.NONE);
        Member bob = club.add(Options.NONE);
        bob.stop();
        IntStream.range(0, 400).forEach(number -> alice.send(bob, "text " + number));
        club.time.advance(Duration.ofHours(1));
        bob.start();
        club.time.advance(Duration.ofHours(2));

        assertThat(bob.inbox()).hasSize(400).doesNotHaveDuplicates();
    }

    @Test
    void aFullMemoryRefusesUntilItCanForgetAndThenStillTakesNothingTwice() {
        Member bob = club.add(Options.NONE.with(MessagesProtocol.KEEP, Duration.ZERO));
        Member mallory = club.add(Options.NONE);
        Member alice = club.add(Options.NONE);
        for (int stream = 1; stream <= 512; stream++) {
            assertThat(answer(bob, mallory, stream, false)).isEqualTo(Status.DELIVERED);
        }
        assertThat(answer(bob, mallory, 513, false)).isEqualTo(Status.INBOX_FULL);
        assertThat(answer(bob, alice, 514, false)).isEqualTo(Status.DELIVERED);

        club.time.advance(Duration.ofDays(2));
        assertThat(answer(bob, mallory, 513, false)).isEqualTo(Status.DELIVERED);
        bob.restart();
        assertThat(answer(bob, mallory, 1, true)).as("forgotten").isEqualTo(Status.TOO_OLD);
        assertThat(answer(bob, mallory, 2, true)).as("remembered").isEqualTo(Status.DELIVERED);
        assertThat(bob.count("received")).isZero();
        assertThat(answer(bob, mallory, 515, true)).as("never seen").isEqualTo(Status.DELIVERED);
    }

    private Status answer(Member to, Member from, long stream, boolean resumed) {
        Letter letter = new Letter(new MessageId(stream, 0), 0, Duration.ofHours(1), resumed, "text");
        to.hear(
                from.callsign,
                to.callsign,
                PacketFormat.write(new PacketFormat.Signed(null, Packet.of(new Packet.Mail(letter)))));
        club.time.advance(Duration.ofSeconds(1));
        return ((Packet.Receipt) club.flights.remove(club.flights.size() - 1).body()).status();
    }
}
