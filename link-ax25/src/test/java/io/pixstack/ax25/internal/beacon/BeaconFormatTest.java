package io.pixstack.ax25.internal.beacon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.ax25.AX25Frame;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.AX25Decoder;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.DSRFraming;
import io.pixstack.ax25.internal.beacon.Beacon.Buckets;
import io.pixstack.ax25.internal.beacon.Beacon.Digest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeaconFormatTest {
    private static final Callsign HILL = Callsign.parse("N0CALL-1");
    private static final Card VALLEY =
            new Card(Callsign.parse("N0CALL-2"), 9, 1, IPv4Address.parse("10.44.0.2"), "valley");
    private static final List<String> WORDS = List.of("", "a", "node-7_B", "Gipfel ü", "a) b ~1c", "丘", "x".repeat(32));

    /** Those of a {@link Club} of three. */
    private static final List<Callsign> MEMBERS =
            Stream.of("K0AXY-1", "K1AXY-2", "K2AXY-3").map(Callsign::parse).toList();

    /** The manual's example. */
    private static final Beacon EXAMPLE = new Beacon(
            new Card(HILL, 3, 3, IPv4Address.parse("10.44.0.1"), "hill"),
            "Hilltop relay",
            5,
            Duration.ofSeconds(608).toNanos(),
            false,
            2,
            new Digest(
                    DSRFraming.DEFAULT_PID,
                    0x123,
                    true,
                    false,
                    Digest.NOBODY,
                    Buckets.ALL,
                    List.of(new Sighting(
                            VALLEY, 0, 0, Duration.ofSeconds(20).toNanos(), 1, new Sighting.Link(0, 15)))));

    @Test
    void aBeaconIsANameALineOfTextAndPrintableFields() {
        assertThat(text(BeaconFormat.write(EXAMPLE)))
                .isEqualTo("(hill) Hilltop relay ~1FU1GeFFgAAlxI5bGss5yUigQ-9qWV7IK_A");
    }

    @Test
    void theHashesAreThoseOfTheManual() {
        long number = Hashes.number(VALLEY.callsign());

        assertThat(List.of(
                                number,
                                Hashes.tag(number, 5),
                                Hashes.parent(number),
                                Hashes.bucket(number),
                                VALLEY.hash(),
                                Hashes.check(VALLEY.hash(), 5))
                        .toString())
                .isEqualTo("[26668856210, 7281, 928, 58, 5386100742972218959, 6]");
    }

    @Property(seed = "1", tries = 500)
    void whatIsWrittenIsRead(@ForAll long seed) {
        Beacon beacon = any(new Random(seed));

        assertThat(BeaconFormat.read(beacon.card().callsign(), BeaconFormat.write(beacon)))
                .isEqualTo(beacon);
    }

    @Property(seed = "2", tries = 1000)
    void aDamagedBeaconIsRefusedOrStaysPlainAndBounded(@ForAll long seed) {
        Random random = new Random(seed);
        Message bytes = BeaconFormat.write(any(random));
        for (int i = random.nextInt(4); i >= 0; i--) {
            int value = random.nextBoolean() ? random.nextInt(256) : SixBits.ALPHABET.charAt(random.nextInt(64));
            bytes.setU8(random.nextInt(bytes.length()), value);
        }
        Beacon read = BeaconFormat.read(HILL, bytes.truncate(bytes.length() - random.nextInt(3)));

        assertThat(describe(bytes)).startsWith("AX.25").doesNotContainPattern("\\p{Cntrl}");
        if (read != null) {
            assertThat(BeaconFormat.read(HILL, BeaconFormat.write(read))).isEqualTo(read);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\u001b[2J", "\u009b2J", "\u202eabc", "\u007f", "two\nlines"})
    void textThatCouldSteerATerminalIsRefused(String text) {
        Beacon beacon = new Beacon(EXAMPLE.card(), text, 0, 0, false, 1, null);

        assertThat(BeaconFormat.read(HILL, BeaconFormat.write(beacon))).isNull();
    }

    @Property(seed = "3", tries = 3)
    void anyBeaconsUnderAnyCallsignsBreakNothing(@ForAll long seed) {
        Random random = new Random(seed);
        Club club = Club.of(Club.Shape.LINE, 3, seed, 0, Club.MESH_BEACON);
        Club.Site forger = club.add(Options.NONE, false);
        club.link(club.site(1), forger);

        for (int i = 0; i < 300; i++) {
            club.run(Duration.ofSeconds(random.nextInt(3, 30)));
            forger.forge(any(random));
        }

        Club.Site target = club.site(1);
        assertThat(target.count("ax25.beacons-received")).isGreaterThan(150);
        assertThat(target.roster().stations())
                .noneMatch(each -> each.linkAddress().equals(target.callsign));
        assertThat(target.links()).isNotEmpty();
        assertThat(club.sites).allMatch(site -> site.count("ax25.exceptions") == 0);
    }

    @Test
    void anAgeIsNeverRoundedDown() {
        for (long time = 1; time < BeaconFormat.LONGEST_TIME; time += time / 7 + 1) {
            assertThat(BeaconFormat.time(BeaconFormat.code(time))).isBetween(time, time + time / 16 + 2_000_000_000L);
        }
    }

    @Test
    void theDecoderReadsItEvenBeforeATrailer() {
        String beacon = "AX.25 N0CALL-1>BEACON UI pid 0xF0 | beacon 5 hill 10.44.0.1 messages mailbox \"Hilltop relay\""
                + " next in 608s knows 1 lists 1 [N0CALL-2 valley 10.44.0.2 messages hops 1 age 20s]";

        assertThat(describe(BeaconFormat.write(EXAMPLE))).isEqualTo(beacon);
        assertThat(describe(BeaconFormat.write(EXAMPLE).append(new byte[] {0, 65})))
                .isEqualTo(beacon + " | 2 bytes");
        assertThat(describe(Message.of("(a) ~1A".getBytes(UTF_8)))).contains("beacon malformed");
        assertThat(describe(Message.of("Another program's beacon".getBytes(UTF_8))))
                .endsWith("0xF0 | 24 bytes");
    }

    private static Beacon any(Random random) {
        Digest digest = new Digest(
                random.nextInt(4) > 0 ? DSRFraming.DEFAULT_PID : random.nextInt(256),
                random.nextInt(1 << Hashes.SUM_BITS),
                random.nextBoolean(),
                random.nextBoolean(),
                random.nextBoolean() ? Digest.NOBODY : random.nextInt(1 << Hashes.TAG_BITS),
                List.of(Buckets.ALL, Buckets.NONE, new Buckets(random.nextInt(64), random.nextInt(1, 64)))
                        .get(random.nextInt(3)),
                Stream.generate(() -> anySighting(random))
                        .limit(random.nextInt(6))
                        .toList());
        return new Beacon(
                anyCard(random),
                random.nextBoolean() ? anyWord(random) : null,
                random.nextInt(Beacon.SEQUENCES),
                BeaconFormat.time(random.nextInt(256)),
                random.nextBoolean(),
                random.nextInt(1, StationTable.CAPACITY + 2),
                random.nextInt(4) > 0 ? digest : null);
    }

    private static Sighting anySighting(Random random) {
        boolean hasCard = random.nextBoolean();
        int hops = random.nextBoolean() ? 1 : random.nextInt(1, Sighting.MOST_HOPS + 1);
        return new Sighting(
                hasCard ? anyCard(random) : null,
                hasCard ? 0 : random.nextInt(1 << Hashes.TAG_BITS),
                hasCard ? 0 : random.nextInt(1 << Hashes.CHECK_BITS),
                BeaconFormat.time(random.nextInt(256)),
                hops,
                random.nextBoolean()
                        ? null
                        : new Sighting.Link(hops == 1 ? 0 : random.nextInt(1024), random.nextInt(16)));
    }

    private static Card anyCard(Random random) {
        Callsign callsign =
                Callsign.parse(Long.toString(random.nextLong(36L * 36 * 36, 36L * 36 * 36 * 36 * 36 * 36), 36) + "-"
                        + random.nextInt(16));
        int address = 0xc02c0000 ^ (random.nextInt() >>> random.nextInt(32));
        return new Card(
                random.nextBoolean() ? callsign : MEMBERS.get(random.nextInt(MEMBERS.size())),
                random.nextInt(16),
                random.nextInt(16),
                random.nextInt(4) == 0 ? null : new IPv4Address(address),
                random.nextInt(4) == 0 ? callsign.toString().toLowerCase(Locale.ROOT) : anyWord(random));
    }

    private static String anyWord(Random random) {
        return WORDS.get(random.nextInt(WORDS.size()));
    }

    private static String text(Message bytes) {
        return new String(bytes.toBytes(), UTF_8);
    }

    private static String describe(Message information) {
        List<String> parts = new ArrayList<>();
        Decoder decoder = new AX25Decoder();
        Message frame = AX25Frame.ui(BeaconFormat.DESTINATION, HILL, List.of(), AX25Header.PID_NONE, information);
        decoder.decode(decoder.keys().get(0), frame, new Dissection() {
            @Override
            public void describe(String text) {
                parts.add(text);
            }

            @Override
            public boolean knows(Decoder.Key key) {
                return false;
            }

            @Override
            public void next(Decoder.Key key, Message rest) {
                data(rest);
            }

            @Override
            public void data(Message rest) {
                parts.add(rest.length() + " bytes");
            }
        });
        return String.join(" | ", parts);
    }
}
