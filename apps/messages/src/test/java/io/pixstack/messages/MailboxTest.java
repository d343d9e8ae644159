package io.pixstack.messages;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Options;
import io.pixstack.messages.Club.Member;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MailboxTest {
    private final Club club = new Club(1);
    private final Member hill =
            club.add(Options.NONE.with(MessagesProtocol.MAILBOX, true).with(MessagesProtocol.MAX_HELD, 12));
    private final Options user = Options.NONE.with(MessagesProtocol.LEAVE_WITH, hill.callsign);
    private final Member alice = club.add(user);
    private final Member bob = club.add(user);

    @Test
    void oneSenderGetsAQuarterOfTheMailboxAndKeepsTheRest() {
        Member carol = club.add(user);
        bob.stop();
        IntStream.range(0, 5).forEach(number -> alice.send(bob, "text " + number));
        club.time.advance(Duration.ofMinutes(1));
        carol.send(bob, "from carol");
        club.time.advance(Duration.ofMinutes(1));
        assertThat(alice.outbox())
                .filteredOn("WAITING held by N0CALL-1"::equals)
                .hasSize(3);
        assertThat(alice.outbox())
                .filteredOn("WAITING N0CALL-1: mailbox full"::equals)
                .hasSize(2);
        assertThat(carol.outbox()).containsExactly("WAITING held by N0CALL-1");

        bob.start();
        club.time.advance(Duration.ofMinutes(10));
        assertThat(bob.inbox()).hasSize(6).doesNotHaveDuplicates();
        assertThat(alice.outbox()).containsOnly("DELIVERED");
    }

    @Test
    void aMailboxThatHasLostItsDiskIsGivenEverythingAgain() {
        bob.stop();
        IntStream.range(0, 3).forEach(number -> alice.send(bob, "text " + number));
        club.time.advance(Duration.ofHours(5));
        hill.environment.forgetStored();
        hill.restart();
        club.time.advance(Duration.ofMinutes(95));
        alice.stop();

        bob.start();
        club.time.advance(Duration.ofMinutes(1));
        assertThat(bob.inbox()).hasSize(3);
    }

    @Test
    void aSenderOutlivesItsMailbox() {
        bob.stop();
        alice.send(bob, "Hello");
        club.time.advance(Duration.ofMinutes(1));
        hill.stop();
        bob.start();
        club.time.advance(Duration.ofMinutes(10));

        assertThat(alice.outbox()).containsExactly("DELIVERED");
    }

    @Test
    void aHeldMessageExpiresWithItsSendersLifetime() {
        bob.stop();
        alice.send(bob, "Hello");
        club.time.advance(Duration.ofDays(7).plusMinutes(2));

        assertThat(alice.outbox()).containsExactly("EXPIRED no receipt, but it may have arrived; held by N0CALL-1");
        assertThat(hill.await(hill.records().read())).containsOnlyKeys("v1/station");
    }

    @Test
    void aStationThatIsNoMailboxSaysSo() {
        Member carol = club.add(Options.NONE.with(MessagesProtocol.LEAVE_WITH, alice.callsign));
        bob.stop();
        carol.send(bob, "Hello");
        club.time.advance(Duration.ofMinutes(1));

        assertThat(carol.outbox()).containsExactly("WAITING N0CALL-2: not a mailbox");
    }
}
