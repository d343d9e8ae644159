package io.pixstack.arp;

import static io.pixstack.arp.Bench.ARP;
import static io.pixstack.arp.Bench.OWN;
import static io.pixstack.arp.Bench.PEER;
import static io.pixstack.arp.Bench.hex;
import static io.pixstack.arp.Bench.stranger;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Controls;
import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoClaimTest {
    /** It sorts before the bench's own station, and N0BBB after. */
    private static final Station EARLIER = new Station("9c608282824060");

    private final Bench bench = new Bench(Bench.RADIO);
    private IPv4Address own = OWN;
    private int moves;
    private boolean full;

    @Test
    void probesTwiceOnARadioAndThenKeepsQuiet() {
        beAutomatic();
        bench.test.advance(Duration.ofDays(1));

        String probe = "000300cc070400019c608282824062" + "00000000" + "00000000000000" + "0a000001" + "4100";
        assertThat(takeSent()).containsExactly(probe, probe);
    }

    @ParameterizedTest
    @CsvSource({
        "false, 0, true, 1", "false, 0, false, 0", "false, 1, false, 1",
        "true, 0, true, 0", "true, 1, true, 1", "true, 1, false, 0"
    })
    void aProbeIsEitherAnsweredOrObeyed(boolean established, int theirStanding, boolean earlier, int expectedMoves) {
        beAutomatic();
        bench.advanceSeconds(established ? 600 : 0);
        bench.link.takeSent();

        hearProbe(earlier ? EARLIER : Station.N0BBB, OWN, theirStanding);
        bench.test.advance(Duration.ZERO);

        assertThat(moves).isEqualTo(expectedMoves);
        assertThat(bench.link.takeSent()).hasSize(1 - expectedMoves);
    }

    @Test
    void aStationThatNeverFoundTheChannelQuietKeepsItsAddressAgainstANewcomer() {
        bench.link.answer(Controls.LOAD, new ChannelLoad(0.3, 0, 5));
        beAutomatic();
        bench.test.advance(Duration.ofDays(1));
        assertThat(bench.link.takeSent()).isEmpty();

        hearProbe(EARLIER, OWN, 0);
        bench.test.advance(Duration.ZERO);

        assertThat(moves).isZero();
        assertThat(bench.takeDestinations(ARP)).containsExactly(EARLIER);
    }

    @Test
    void aFixedAddressAnswersEveryProbe() {
        hearProbe(EARLIER, OWN, 1);

        assertThat(bench.takeDestinations(ARP)).containsExactly(EARLIER);
        assertThat(bench.resolver.neighbors()).isEmpty();
    }

    @Test
    void aFixedAddressIsShownToARivalOnce() {
        bench.hear(1, OWN, Station.N0BBB, PEER);
        bench.hear(1, OWN, Station.N0BBB, PEER);

        assertThat(bench.takeDestinations(ARP)).containsExactly(Station.N0BBB);
        assertThat(bench.test.drops()).isEqualTo(Map.of("arp.address-conflict", 2L));
        assertThat(bench.resolver.neighbors()).isEmpty();
    }

    @Test
    void oldHearsayMovesNobody() {
        beAutomatic();
        bench.advanceSeconds(600);
        bench.link.takeSent();

        bench.resolver.toldOf(OWN, Station.N0BBB);
        bench.test.advance(Duration.ofDays(1));

        assertThat(moves).isZero();
        assertThat(bench.takeDestinations(ARP)).hasSize(4).containsOnly(Station.N0BBB);
    }

    @Test
    void aForgerWhoClaimsEveryAddressGetsFewMovesAndFewPackets() {
        beAutomatic();
        for (int second = 0; second < 86_400; second += 10) {
            hearVerdict();
            bench.hear(1, own, new Station(String.format("9c%010x60", second)), PEER);
            bench.advanceSeconds(10);
        }

        assertThat(moves).isBetween(8, 12);
        assertThat(bench.link.takeSent()).hasSizeLessThan(150);
        assertThat(bench.test.events())
                .filteredOn(event -> event.kind() == Event.Kind.WARNING)
                .hasSize(1);
    }

    @Test
    void aFullPrefixIsTriedAgainLater() {
        beAutomatic();
        full = true;
        hearVerdict();
        bench.advanceSeconds(1800);
        assertThat(bench.test.events())
                .map(Event::text)
                .singleElement()
                .asString()
                .contains("a wider prefix");

        full = false;
        bench.link.onPush(sent -> {
            if (sent.participants().remote().equals(Station.N0BBB)) {
                bench.test.context().post(this::hearVerdict);
            }
        });
        bench.advanceSeconds(3600);
        assertThat(moves).isOne();
    }

    @Test
    void aNeighbourThatAsksForItsOldAddressIsNoLongerSentItsPackets() {
        bench.meetPeer();

        bench.hear(1, stranger(1), Station.N0BBB, PEER);

        assertThat(bench.resolver.lookup(PEER)).isEmpty();
        assertThat(bench.resolver.lookup(stranger(1))).contains(Station.N0BBB);
    }

    @Test
    void inverseARPIsAskedAndAnswered() {
        CompletableFuture<Optional<IPv4Address>> found = bench.resolver.resolveInverse(Station.N0BBB);
        CompletableFuture<Optional<IPv4Address>> absent = bench.resolver.resolveInverse(Station.N0CCC);
        assertThat(takeSent()).first().isEqualTo("000300cc070400089c6082828240620a0000019c60848484406000000000");

        hearUnicast(hex("0003 00cc 07 04 0009 9c608484844060 0a000002 9c608282824062 0a000001"));
        hearUnicast(hex("0003 00cc 07 04 0008 9c608484844060 0a000002 9c608282824062 00000000"));
        assertThat(takeSent()).containsExactly("000300cc070400099c6082828240620a0000019c6084848440600a000002");

        bench.test.advance(bench.resolver.patience());
        assertThat(found).isCompletedWithValue(Optional.of(PEER));
        assertThat(absent).isCompletedWithValue(Optional.empty());
    }

    @Property(seed = "1", tries = 20)
    void damagedPacketsCauseNoFaultAndFewMoves(@ForAll long seed) {
        Random random = new Random(seed);
        AutoClaimTest run = new AutoClaimTest();
        run.beAutomatic();
        for (int i = 0; i < 500; i++) {
            byte[] packet = hex(String.format(
                            "0003 00cc 07 04 000%d %s %08x 9c608282824062 %08x 410%d",
                            List.of(1, 2, 8, 9).get(random.nextInt(4)),
                            (random.nextBoolean() ? EARLIER : Station.N0BBB).hex(),
                            random.nextBoolean() ? 0 : run.own.bits(),
                            random.nextBoolean() ? 0 : run.own.bits(),
                            random.nextInt(3)))
                    .toBytes();
            packet[random.nextInt(packet.length)] ^= (byte) (random.nextInt(3) == 0 ? random.nextInt() : 0);
            run.hearUnicast(Message.of(Arrays.copyOf(packet, packet.length - random.nextInt(4))));
            run.bench.advanceSeconds(1);
        }

        assertThat(run.moves).isLessThanOrEqualTo(8);
        assertThat(run.bench.resolver.neighbors())
                .noneMatch(each -> each.address().equals(IPv4Address.ANY));
    }

    private void beAutomatic() {
        bench.resolver.setAddress(own, this::move);
    }

    private boolean move(Predicate<IPv4Address> taken) {
        if (!full) {
            own = stranger(++moves);
            assertThat(taken.test(own)).isFalse();
            beAutomatic();
        }
        return !full;
    }

    private void hearProbe(Station from, IPv4Address wanted, int standing) {
        bench.hear(hex(String.format(
                "0003 00cc 07 04 0001 %s 00000000 00000000000000 %08x 41%02x", from.hex(), wanted.bits(), standing)));
    }

    private void hearVerdict() {
        hearUnicast(hex(String.format("0003 00cc 07 04 0002 9c608484844060 %08x 9c608282824062 00000000", own.bits())));
    }

    private void hearUnicast(Message packet) {
        bench.link.inject(new Participants<>(Station.N0AAA_1, Station.N0BBB, ARP), packet);
    }

    private List<String> takeSent() {
        return bench.link.takeSent().stream()
                .map(sent -> HexFormat.of().formatHex(sent.message().toBytes()))
                .toList();
    }
}
