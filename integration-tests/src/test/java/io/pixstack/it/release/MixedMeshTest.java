package io.pixstack.it.release;

import static io.pixstack.it.release.MixedLine.address;
import static io.pixstack.it.release.MixedLine.callsign;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stations of the release's real build and of this one form one mesh. */
class MixedMeshTest {
    private static final int PID_IP = 0xcc;
    private static final int BULK = 80;
    private static final Pattern NETWORK = Pattern.compile("10\\.[1-3]\\.\\d+\\.0/24");

    @TempDir
    Path folder;

    static Stream<String> orders() {
        return Stream.of(
                "old-old-old",
                "old-old-new",
                "old-new-old",
                "old-new-new",
                "new-old-old",
                "new-old-new",
                "new-new-old",
                "new-new-new",
                "old-new-new-old",
                "new-old-new-new",
                "new-new-old-new",
                "new-old-old-new",
                "old-new-old-new",
                "old-new-new-new");
    }

    @Test
    void theOldStationsAreTheRelease() {
        try (MixedLine line = new MixedLine(folder, "old-new", 9600)) {
            assertThat(line.station(1).mtu()).isEqualTo(186);
            assertThat(line.station(2).mtu()).isEqualTo(1500);
        }
    }

    @ParameterizedTest
    @MethodSource("orders")
    void pingsAndDatagramsOfEverySizeCrossBothWays(String order) {
        for (int airRate : List.of(1200, 9600)) {
            try (MixedLine line = new MixedLine(folder, order, airRate)) {
                for (int size : List.of(20, 200, 1400, 3000)) {
                    exchange(line, 1, line.last(), size);
                    exchange(line, line.last(), 1, size);
                }
                assertThat(line.total("dsr.links-broken")).isZero();
                // A relay passes an old station's packet on in a plain frame, which that station can overhear.
                assertThat(line.total("arq.packets-received") > 0)
                        .isEqualTo(order.startsWith("new-new") || order.endsWith("new-new"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"new-old", "new-old-old", "new-old-new", "new-new-old", "new-new-old-new"})
    void aPacketThatMayNotBeFragmentedIsCutAllTheSame(String order) {
        try (MixedLine line = new MixedLine(folder, order, 9600)) {
            line.run(1, "ping " + address(line.last()) + " --count 1");
            long before = line.station(1).count("ip.datagrams-delivered");

            line.station(1).sendPacket(callsign(line.last()), PID_IP, echoWithDontFragment(line, 1500));
            line.time.advance(Duration.ofMinutes(4));

            assertThat(line.station(1).count("ip.datagrams-delivered"))
                    .as("the answer%n%s", line)
                    .isEqualTo(before + 1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"new-old", "new-new-old", "new-old-new", "old-new-new"})
    void aLongBroadcastReachesStationsOfBothBuilds(String order) {
        try (MixedLine line = new MixedLine(folder, order, 9600)) {
            byte[] data = line.randomBytes(1000);

            // Nothing repeats a broadcast's pieces, and in either build a relay's copies often collide with the last.
            for (int i = 0; i < 15; i++) {
                line.station(1).sendDatagram("udp", "10.44.0.255", data);
                line.time.advance(Duration.ofMinutes(4));
            }

            for (int number = 2; number <= line.last(); number++) {
                assertThat(line.arrivalsAt(number))
                        .as("at %d%n%s", number, line)
                        .containsOnly(data);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"old-new-old", "old-new-new-old"})
    void aRelayDoesNotCutWhatFitsItsFrame(String order) {
        // With fewer hops allowed, the ends have a larger MTU than the relays would give a piece.
        String ends = "{ax25: {callsign: %s, dsr: {max-hops: 3}}}";
        int last = order.split("-", -1).length;
        try (MixedLine line = new MixedLine(
                folder,
                order,
                number -> MixedLine.nodeFile(number, 9600, number == 1 || number == last ? ends : MixedLine.MESH))) {
            carry(line, 1, last, 221);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "old-new, under",
        "new-old-new, under",
        "old-new-new, under",
        "old-new, over",
        "new-old-new, over",
        "old-new-new, over"
    })
    void authenticatedStationsExchangeLongPackets(String order, String place) {
        String auth = "{auth: {key: a long and well kept secret}}";
        String layers = place.equals("under") ? auth + ", " + MixedLine.MESH : MixedLine.MESH + ", " + auth;
        try (MixedLine line = new MixedLine(folder, order, number -> MixedLine.nodeFile(number, 9600, layers))) {
            exchange(line, 1, line.last(), 1400);
            exchange(line, line.last(), 1, 1400);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"old-new-new", "old-new-old", "old-new-new-new", "old-new-new-old", "new-old-new-new"})
    void anOldSenderOverhearsItsNewNextHop(String order) {
        int sender = order.startsWith("old") ? 1 : 2;
        try (MixedLine line = new MixedLine(folder, order, 1200)) {
            carry(line, 1, line.last(), 100);
            long overheard = line.station(sender).count("dsr.passive-acks");
            long repeated = line.total("dsr.retransmissions");

            for (int i = 0; i < 20; i++) {
                carry(line, 1, line.last(), 100);
            }

            assertThat(line.station(sender).count("dsr.passive-acks")).isEqualTo(overheard + 20);
            assertThat(line.total("dsr.retransmissions")).isEqualTo(repeated);
            assertThat(line.total("dsr.links-broken")).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"rip, old-new-new", "rip, new-old-new", "ospf, old-new-new", "ospf, new-old-new"})
    void routingProtocolsExchangeTablesThatNeedSeveralFrames(String protocol, String order) {
        try (MixedLine line = new MixedLine(folder, order, number -> router(number, protocol))) {
            // RIP's broadcasts collide in either build, so a route may come and go.
            for (int number = 1; number <= 3; number++) {
                int minutes = 0;
                while (NETWORK.matcher(line.run(number, "show routes"))
                                .results()
                                .count()
                        < 36) {
                    assertThat(++minutes)
                            .as("%d knows all routes%n%s", number, line)
                            .isLessThan(20);
                    line.time.advance(Duration.ofMinutes(1));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"old-new-new", "new-old-new", "new-new-old"})
    void ospfCrossesAPlainChannelOfBothBuilds(String order) {
        try (MixedLine line = new MixedLine(folder, order, number -> plainRouter(number, "{ospf: {hello: 60s}}"))) {
            line.time.advance(Duration.ofMinutes(15));

            assertThat(line.run(1, "show routes")).contains("10.44.0.3/32");
            assertThat(line.run(3, "show routes")).contains("10.44.0.1/32");
        }
    }

    @Test
    void ripRelaysNothingBesideAReleasedRouterWhichWouldTrustItsNextHops() {
        try (MixedLine line = new MixedLine(folder, "old-new-new", number -> plainRouter(number, "rip"))) {
            line.time.advance(Duration.ofMinutes(5));
            for (int minute = 0; minute < 15; minute++) {
                line.time.advance(Duration.ofMinutes(1));
                assertThat(line.run(1, "show routes")).doesNotContain("/32");
            }

            line.replace(1, "new");
            line.time.advance(Duration.ofMinutes(15));

            assertThat(line.run(1, "show routes")).contains("10.44.0.3/32");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"old-new", "old-new-new", "new-old-new"})
    void keynetWorksBetweenTheBuilds(String order) {
        try (MixedLine line = new MixedLine(
                folder, order, number -> MixedLine.nodeFile(number, 9600, MixedLine.MESH) + "protocols: [keynet]\n")) {
            line.time.advance(Duration.ofMinutes(10));

            for (int from : List.of(1, line.last())) {
                int to = line.last() + 1 - from;
                byte[] data = line.randomBytes(40);
                line.run(from, "ping " + line.station(to).address("keynet"));
                line.station(from).sendDatagram("keynet", line.station(to).address("keynet"), data);
                assertThat(line.arrivalsAt(to)).as("%s", line).containsExactly(data);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aNeighborMayBeReplacedByTheOtherBuild(int replaced) {
        try (MixedLine line = new MixedLine(folder, "new-new-new", 9600)) {
            exchange(line, 1, 3, 1400);
            for (String build : List.of("old", "new", "old")) {
                line.replace(replaced, build);
                line.time.advance(Duration.ofSeconds(5));

                datagram(line, 1, 3, 1400);
                exchange(line, 3, 1, 1400);
                exchange(line, 1, 3, 1400);

                assertThat(line.station(replaced).count("arq.packets-received") > 0)
                        .isEqualTo(build.equals("new"));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"new-new-old, 9600", "new-new-old, 1200", "new-new-old-new, 9600", "new-new-new-old, 9600"})
    void theRelayBeforeAnOldStationHoldsTheSenderBackAndDropsNothing(String order, int airRate) {
        try (MixedLine line = new MixedLine(folder, order, airRate)) {
            int arrived = bulkFlow(line, 1400);

            // What waits too long is dropped whole, before it costs airtime. Now and then so many polls collide with
            // the
            // hidden old station that the sender also looks for a new route.
            long unsent = line.total("arq.stale") + line.station(1).count("dsr.no-route");
            assertThat(line.total("dsr.retransmission-buffer-full") + line.total("dsr.stale"))
                    .as("%s", line)
                    .isZero();
            assertThat(arrived).isGreaterThan(BULK / 3);
            assertThat(arrived + unsent).as("%s", line).isEqualTo(BULK);
        }
    }

    @Test
    void burstsDoNotCollideWithAnOldStationsAcknowledgements() {
        try (MixedLine line = new MixedLine(folder, "new-new-old", 9600)) {
            int pieces = 9 * bulkFlow(line, 1400);

            assertThat(line.total("dsr.retransmissions")).isLessThan(pieces / 20);
        }
    }

    @Test
    void aBurstThatInflatesToMoreThanARelayHoldsLosesOnlyWholeDatagrams() {
        try (MixedLine line = new MixedLine(folder, "new-new-old", 9600)) {
            int arrived = bulkFlow(line, 8);

            assertThat(arrived).isGreaterThan(BULK / 2);
            assertThat(arrived + line.total("dsr.retransmission-buffer-full") + line.total("dsr.stale"))
                    .as("%s", line)
                    .isEqualTo(BULK);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1200, 9600})
    void aSenderThatWaitsForRoomLosesNothingToAnOldNeighbor(int airRate) {
        try (MixedLine line = new MixedLine(folder, "new-old", airRate)) {
            assertThat(bulkFlow(line, 1400)).as("%s", line).isEqualTo(BULK);
        }
    }

    /** Sends datagrams of 1400 bytes whenever there is room, and returns how many arrive. */
    private static int bulkFlow(MixedLine line, int randomBytes) {
        exchange(line, 1, line.last(), 20);
        List<byte[]> sent = new ArrayList<>();
        for (int tick = 0; sent.size() < BULK && tick < 100_000; tick++) {
            if (line.station(1).isWritable(callsign(line.last()))) {
                byte[] data = Arrays.copyOf(line.randomBytes(randomBytes), 1400);
                sent.add(data);
                line.station(1).sendDatagram("udp", address(line.last()), data);
            }
            line.time.advance(Duration.ofMillis(100));
        }
        line.time.advance(Duration.ofHours(1));

        List<byte[]> arrived = line.arrivalsAt(line.last());
        assertThat(sent).hasSize(BULK).containsAll(arrived);
        assertThat(arrived).doesNotHaveDuplicates();
        assertThat(line.total("ip.reassembly-timeout")).as("%s", line).isZero();
        return arrived.size();
    }

    private static void exchange(MixedLine line, int from, int to, int size) {
        line.run(from, "ping %s --count 1 --size %d --timeout 10m".formatted(address(to), size));
        datagram(line, from, to, size);
    }

    private static void datagram(MixedLine line, int from, int to, int size) {
        byte[] data = line.randomBytes(size);
        line.station(from).sendDatagram("udp", address(to), data);
        assertThat(line.arrivalsAt(to))
                .as("%d bytes from %d%n%s", size, from, line)
                .containsExactly(data);
    }

    private static void carry(MixedLine line, int from, int to, int size) {
        byte[] data = line.randomBytes(size);
        line.station(from).sendPacket(callsign(to), Station.PID, data);
        assertThat(line.arrivalsAt(to))
                .as("%d bytes from %d%n%s", size, from, line)
                .containsExactly(data);
    }

    private static byte[] echoWithDontFragment(MixedLine line, int length) {
        Message packet = Message.of(line.randomBytes(length))
                .setInt(0, 0x45000000 | length)
                .setU16(6, 0x4000)
                .setInt(8, 0x40010000)
                .setInt(12, 0x0a2c0001)
                .setInt(16, 0x0a2c0000 | line.last())
                .setInt(20, 0x08000000);
        return packet.setU16(10, InternetChecksum.of(packet, 0, 20))
                .setU16(22, InternetChecksum.of(packet, 20, length - 20))
                .toBytes();
    }

    /** Returns the file of a station that has a dozen networks of its own to announce. */
    private static String plainRouter(int number, String protocol) {
        return MixedLine.nodeFile(number, 1200, "{ax25: {callsign: %s}}") + "protocols: [" + protocol + "]\n";
    }

    private static String router(int number, String protocol) {
        StringBuilder file = new StringBuilder(MixedLine.nodeFile(number, 9600, MixedLine.MESH));
        for (int network = 1; network <= 12; network++) {
            file.append(
                    "  stub%2$d: {address: 10.%1$d.%2$d.1/24, layers: [{udp: {listen: \"127.0.0.1:%3$d\", neighbors: {}}}]}\n"
                            .formatted(number, network, 5000 + network));
        }
        return file + "protocols: [" + protocol + "]\n";
    }

    /** A new station leaves room for auth's trailer, and an old one does not. */
    @ParameterizedTest
    @CsvSource({"old-new-new", "new-old-new"})
    void routersWithAuthAgreeThoughTheirMTUsDiffer(String order) {
        String layers = "{auth: {key: a long and well kept secret}}, {ax25: {callsign: %s}}";
        try (MixedLine line = new MixedLine(
                folder,
                order,
                number -> MixedLine.nodeFile(number, 9600, layers) + "protocols: [ospf: {hello: 60s}, keynet]\n")) {
            line.time.advance(Duration.ofMinutes(15));
            for (int from : List.of(1, 3)) {
                assertThat(line.run(from, "show routes")).contains(address(4 - from) + "/32");
                line.run(from, "ping " + address(2) + " --size 600 --count 5");
                line.run(from, "ping " + line.station(4 - from).address("keynet"));
            }
        }
    }
}
