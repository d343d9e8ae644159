package io.pixstack.messages;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.Callsign;
import io.pixstack.messages.Club.Member;
import io.pixstack.messages.internal.wire.Letter;
import io.pixstack.messages.internal.wire.MessageId;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.PacketFormat;
import io.pixstack.messages.internal.wire.PacketFormat.Signed;
import io.pixstack.messages.internal.wire.Party;
import io.pixstack.messages.internal.wire.Piece;
import io.pixstack.messages.internal.wire.Status;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PacketFormatTest {
    private static final int ROUNDS = 2000;

    private final RandomGenerator random = new SplittableRandom(1);

    @Test
    void theManualsExampleIsRight() {
        Letter letter = new Letter(new MessageId(0x0123456789abL, 5), 3, Duration.ofDays(7), false, "Hi");

        assertThat(HexFormat.of().formatHex(PacketFormat.write(new Signed(null, Packet.of(new Packet.Mail(letter))))))
                .isEqualTo("1100" + "0123456789ab0005" + "02" + "2760" + "4869");
    }

    @Test
    void everyPacketIsReadAsItWasWrittenWholeOrInPieces() {
        for (int round = 0; round < ROUNDS; round++) {
            Signed packet = anyPacket();
            int mtu = random.nextInt(16, 600);
            List<byte[]> frames = Piece.cut(PacketFormat.write(packet), mtu);
            assertThat(frames).allMatch(frame -> frame.length <= mtu);
            byte[] whole = frames.size() == 1
                    ? frames.get(0)
                    : Piece.join(frames.stream()
                                    .map(frame -> Piece.read(frame).orElseThrow())
                                    .toList())
                            .orElseThrow();
            assertThat(PacketFormat.read(whole)).contains(packet);
        }
    }

    @Test
    void aStationSurvivesDamagedPacketsAndCanReadAllThatItStored() {
        Club club = new Club(1);
        Member hill = club.add(Options.NONE.with(MessagesProtocol.MAILBOX, true));
        for (int round = 0; round < ROUNDS; round++) {
            byte[] bytes = Piece.cut(PacketFormat.write(anyPacket()), 400).get(0);
            bytes[random.nextInt(Math.min(bytes.length, 30))] ^= (byte) (1 << random.nextInt(8));
            int length = random.nextInt(4) == 0 ? random.nextInt(bytes.length) : bytes.length;
            hill.hear(anyCallsign(), hill.callsign, Arrays.copyOf(bytes, length));
            club.time.advance(Duration.ofSeconds(1));
        }
        List<TextMessage> inbox = hill.messages().inbox();
        assertThat(hill.count("malformed")).isPositive();
        assertThat(hill.count("held")).isPositive();
        hill.printed.clear();
        hill.restart();

        assertThat(hill.messages().inbox()).isNotEmpty().isEqualTo(inbox);
        assertThat(hill.printed).isEmpty();
    }

    private Signed anyPacket() {
        MessageId id = new MessageId(random.nextLong(1L << 48), random.nextInt(0x10000));
        String text = random.ints(random.nextInt(126), 0, 4)
                .mapToObj(List.of("a", "\u00e9", "\u20ac", "\ud83d\udce1")::get)
                .collect(Collectors.joining());
        int floor = Math.max(0, id.number() - random.nextInt(256));
        Letter letter = new Letter(id, floor, Duration.ofMinutes(random.nextInt(43_201)), random.nextBoolean(), text);
        Packet.Body body = List.of(
                        new Packet.Mail(letter),
                        new Packet.Deposit(letter),
                        new Packet.Bulletin(letter, random.nextInt(256)),
                        new Packet.Receipt(id, List.of(Status.values()).get(random.nextInt(Status.values().length))),
                        new Packet.HeldReceipt(id),
                        new Packet.Hello())
                .get(random.nextInt(6));
        Party to = body instanceof Packet.Deposit ? anyParty().with(Party.of(anyCallsign())) : anyParty();
        return new Signed(anyParty().callsign(), new Packet(anyParty(), to, body));
    }

    private Party anyParty() {
        return new Party(
                random.nextBoolean() ? anyCallsign() : null,
                random.nextBoolean() ? IPv4Address.parse("10.0.0." + random.nextInt(1, 255)) : null);
    }

    private Callsign anyCallsign() {
        return Callsign.parse("K" + random.nextInt(10) + "ABC-" + random.nextInt(16));
    }
}
