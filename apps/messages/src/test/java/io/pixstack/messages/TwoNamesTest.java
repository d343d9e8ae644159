package io.pixstack.messages;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.messages.Club.Member;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.PacketFormat;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A station has a callsign and an address. Others may learn only later that they belong together, and the address may move. */
class TwoNamesTest {
    private static final IPv4Address ADDRESS = IPv4Address.parse("10.0.0.9");

    private final Club club = new Club(1);
    private final Member hill = club.add(Options.NONE.with(MessagesProtocol.MAILBOX, true));
    private final Member bob = club.add(Options.NONE);

    @Test
    void mailForACallsignDoesNotFollowItsOldAddressToAnotherStation() {
        Member alice = club.add(Options.NONE);
        Member carol = club.add(Options.NONE);
        bob.stop();
        tell(hill, alice, deposit(1, Party.of(ADDRESS), "for the address"));
        tell(hill, alice, deposit(2, new Party(bob.callsign, ADDRESS), "for Bob"));
        showAddress(hill, carol);
        club.time.advance(Duration.ofMinutes(10));
        bob.start();
        club.time.advance(Duration.ofHours(2));

        assertThat(carol.inbox()).containsExactly("for the address");
        assertThat(bob.inbox()).containsExactly("for Bob");
    }

    @Test
    void aMailboxThatIsNamedByItsAddressIsBelievedUnderItsCallsign() {
        Member alice = club.add(Options.NONE.with(MessagesProtocol.LEAVE_WITH, ADDRESS));
        bob.stop();
        alice.send(bob, "Hello");
        club.time.advance(Duration.ofMinutes(10));
        showAddress(alice, hill);
        club.time.advance(Duration.ofHours(1));

        assertThat(alice.outbox()).containsExactly("WAITING held by N0CALL-1");
    }

    private void showAddress(Member listener, Member owner) {
        tell(listener, owner, new Packet(new Party(owner.callsign, ADDRESS), Party.NOBODY, new Packet.Hello()));
    }

    private void tell(Member listener, Member speaker, Packet packet) {
        listener.hear(speaker.callsign, listener.callsign, PacketFormat.write(new PacketFormat.Signed(null, packet)));
        club.time.advance(Duration.ofSeconds(1));
    }

    private static Packet deposit(long stream, Party to, String text) {
        Letter letter = new Letter(new MessageId(stream, 0), 0, Duration.ofDays(1), false, text);
        return new Packet(Party.NOBODY, to, new Packet.Deposit(letter));
    }
}
