package io.pixstack.arq.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.arq.internal.wire.BundleFormat.Packet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BundleFormatTest {
    private static final byte[] ENDS = "N0CALL1N0CALL2".getBytes(US_ASCII);

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void headsComeBeforeTailsAndANumberOnlyWhereItChanges() {
        List<Packet> packets = List.of(
                new Packet(0, hex("11".repeat(104) + "2222")),
                new Packet(0x0800, hex("33")),
                new Packet(0x0800, hex("")));

        assertThat(BundleFormat.write(packets, true, null).toBytes())
                .isEqualTo(hex("4073 006a" + "11".repeat(104) + "4001 0800 33 8000 2222")
                        .toBytes());
    }

    @Test
    void aBackloggedPacketIsMarkedInItsWord() {
        Message bundle = BundleFormat.write(List.of(new Packet(0, hex("33"), true)), false, null);

        assertThat(bundle.toBytes()).isEqualTo(hex("0003 a001 33").toBytes());
        assertThat(BundleFormat.read(bundle, true, ENDS)).singleElement().matches(Packet::backlogged);
    }

    /** Another zlib may write other bytes, so only the reading is fixed. */
    @Test
    void aDeflatedBundleRefersToTheAddressesAndTheCommonBytes() {
        List<Packet> packets = BundleFormat.read(hex("802c 6bd0f24389100544082ba03b0b00"), true, ENDS);

        assertThat(packets).hasSize(1);
        assertThat(packets.get(0).message().toBytes())
                .asString(US_ASCII)
                .isEqualTo("N0CALL1N0CALL2 0123456789 GET / HTTP/1.1\r\n");
    }

    @Test
    void theDictionaryNeverChanges() {
        CRC32 sum = new CRC32();
        sum.update(Compression.COMMON_TEXT.getBytes(US_ASCII));
        sum.update(HexFormat.of().parseHex(Compression.COMMON_HEADERS));

        assertThat(sum.getValue()).isEqualTo(0xa9eb65ddL);
    }

    @Test
    void whatIsWrittenIsReadBackWithOrWithoutPadding() {
        for (int i = 0; i < 300; i++) {
            List<Packet> packets = randomPackets();
            boolean express = random.nextBoolean();
            Message bundle = write(packets, express);
            int plain = BundleFormat.write(packets, express, null).length();

            assertThat(BundleFormat.isExpress(bundle)).isEqualTo(express);
            assertThat(BundleFormat.inflatedLength(bundle)).isEqualTo(plain);
            assertThat(bundle.length()).isLessThanOrEqualTo(BundleFormat.isDeflated(bundle) ? plain - 1 : plain);
            assertThat(show(BundleFormat.read(bundle, true, ENDS))).isEqualTo(show(packets));
            bundle.append(BundleFormat.MAX_PADDING);
            assertThat(BundleFormat.isOverlong(bundle)).isFalse();
            assertThat(show(BundleFormat.read(bundle, true, ENDS))).isEqualTo(show(packets));
        }
    }

    @Test
    void eachLongerStartOfABundleGivesAtLeastTheSameFirstPackets() {
        int partial = 0;
        for (int i = 0; i < 40; i++) {
            List<Packet> packets = randomPackets();
            List<String> all = show(packets);
            Message bundle = write(packets, false);
            int before = 0;
            for (int length = 0; length < bundle.length(); length += 1 + random.nextInt(length < 8 ? 1 : 40)) {
                List<String> first = show(BundleFormat.read(bundle.copy(0, length), false, ENDS));

                assertThat(first).hasSizeGreaterThanOrEqualTo(before).isEqualTo(all.subList(0, first.size()));
                if (first.size() < all.size()) {
                    assertThat(BundleFormat.read(bundle.copy(0, length), true, ENDS))
                            .isNull();
                    partial += first.size();
                }
                before = first.size();
            }
        }
        assertThat(partial).isPositive();
    }

    @Test
    void aDamagedBundleGivesNoMoreThanItStates() {
        for (int i = 0; i < 500; i++) {
            Message bundle = write(randomPackets(), false);
            bundle.setU8(random.nextInt(Math.min(bundle.length(), 20)), random.nextInt(256));
            List<Packet> packets = BundleFormat.read(bundle, random.nextBoolean(), ENDS);

            if (packets != null) {
                assertThat(packets.stream()
                                .mapToInt(packet -> packet.message().length())
                                .sum())
                        .isLessThan(BundleFormat.inflatedLength(bundle));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "00", "0000", "0003 0001 aa", "0003 8002 aabb", "0004 8001 aabb", "0002 c000", "8003 ff"})
    void lengthsThatDoNotAddUpAreMalformed(String bytes) {
        assertThat(BundleFormat.read(hex(bytes), true, ENDS)).isNull();
    }

    @Test
    void aBundleHoldsNoMoreThanItsMostPackets() {
        Packet empty = new Packet(0, hex(""));

        assertThat(BundleFormat.read(write(Collections.nCopies(48, empty), false), true, ENDS))
                .hasSize(48);
        assertThat(BundleFormat.read(write(Collections.nCopies(49, empty), false), true, ENDS))
                .isNull();
    }

    /** A sender may leave the addresses out of its dictionary, and the reader need not know. */
    private Message write(List<Packet> packets, boolean express) {
        int choice = random.nextInt(3);
        return BundleFormat.write(packets, express, choice == 0 ? null : choice == 1 ? ENDS : new byte[0]);
    }

    private List<Packet> randomPackets() {
        List<Packet> packets = new ArrayList<>();
        for (int left = 1 + random.nextInt(8); left > 0; left--) {
            Message packet = Message.allocate(random.nextInt(random.nextBoolean() ? 110 : 400));
            int alphabet = random.nextBoolean() ? 256 : 3;
            for (int at = 0; at < packet.length(); at++) {
                packet.setU8(at, random.nextInt(alphabet));
            }
            packets.add(new Packet(random.nextInt(3) * 0x7fff, packet));
        }
        return packets;
    }

    private static List<String> show(List<Packet> packets) {
        return packets.stream()
                .map(packet -> packet.number() + " "
                        + HexFormat.of().formatHex(packet.message().toBytes()))
                .toList();
    }

    private static Message hex(String bytes) {
        return Message.of(HexFormat.of().parseHex(bytes.replace(" ", "")));
    }
}
