package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.node.observe.Dissector;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.Key;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DecodeTest {
    private static final int AX25 = 3;

    /** An ARP request from N0AAA-1. */
    private static final byte[] FRAME = HexFormat.of()
            .parseHex("a2a6a8404040e09c60828282406303cd000300cc070400019c6082828240620a000001000000000000000a000002");

    private static Invoked decode(byte[] file) {
        return Invoked.withInput(file, "decode", "-");
    }

    /** Two packets, a second and a half apart. */
    private static byte[] pcap(ByteOrder order, boolean nanoseconds) {
        ByteBuffer file = ByteBuffer.allocate(24 + 2 * (16 + FRAME.length)).order(order);
        file.putInt(nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(65535)
                .putInt(AX25);
        for (int i = 0; i < 2; i++) {
            file.putInt(100 + i)
                    .putInt(i * (nanoseconds ? 500_000_000 : 500_000))
                    .putInt(FRAME.length)
                    .putInt(FRAME.length)
                    .put(FRAME);
        }
        return file.array();
    }

    /** The same, from an interface that counts half seconds, and with a block of an unknown type between them. */
    private static byte[] pcapng(ByteOrder order) {
        ByteBuffer file = ByteBuffer.allocate(1000).order(order);
        file.putInt(0x0a0d0d0a)
                .putInt(28)
                .putInt(0x1a2b3c4d)
                .putShort((short) 1)
                .putShort((short) 0)
                .putLong(-1)
                .putInt(28);
        file.putInt(1).putInt(36).putShort((short) AX25).putShort((short) 0).putInt(0);
        file.putShort((short) 2).putShort((short) 3).put("a\033b\0".getBytes(UTF_8));
        file.putShort((short) 9)
                .putShort((short) 1)
                .put(new byte[] {(byte) 0x81, 0, 0, 0})
                .putInt(36);
        for (int i = 0; i < 2; i++) {
            file.putInt(0x777).putInt(12).putInt(12);
            file.putInt(6)
                    .putInt(80)
                    .putInt(0)
                    .putInt(0)
                    .putInt(200 + 3 * i)
                    .putInt(FRAME.length)
                    .putInt(FRAME.length);
            file.put(Arrays.copyOf(FRAME, 48)).putInt(80);
        }
        return Arrays.copyOf(file.array(), file.position());
    }

    @Test
    void everyFormatGivesTheSamePacketsAndTimes() throws IOException {
        Invoked expected = decode(pcap(ByteOrder.LITTLE_ENDIAN, false));
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream zip = new GZIPOutputStream(zipped)) {
            zip.write(pcap(ByteOrder.LITTLE_ENDIAN, false));
        }

        assertThat(expected.out())
                .hasLineCount(2)
                .containsSubsequence("1     0.000000  AX.25", "N0AAA-1", "10.0.0.2", "2     1.500000");
        assertThat(decode(zipped.toByteArray())).isEqualTo(expected);
        for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
            assertThat(decode(pcap(order, false))).isEqualTo(expected);
            assertThat(decode(pcap(order, true))).isEqualTo(expected);
            assertThat(decode(pcapng(order)).out()).isEqualTo(expected.out().replace("  AX.25", "  a\\x1bb  AX.25"));
        }
    }

    @Test
    void eachSectionHasItsOwnByteOrder() {
        byte[] big = pcapng(ByteOrder.BIG_ENDIAN);
        byte[] both = ByteBuffer.allocate(2 * big.length)
                .put(big)
                .put(pcapng(ByteOrder.LITTLE_ENDIAN))
                .array();

        assertThat(decode(both).out()).hasLineCount(4);
    }

    @Test
    void aCutFilePrintsWhatIsThereAndThenSaysSo() {
        for (byte[] file : List.of(pcap(ByteOrder.BIG_ENDIAN, false), pcapng(ByteOrder.BIG_ENDIAN))) {
            Invoked result = decode(Arrays.copyOf(file, file.length - 5));

            assertThat(result.out()).hasLineCount(1);
            assertThat(result.err()).startsWith("standard input: the file is cut short after packet 1");
            assertThat(result.status()).isEqualTo(2);
        }
    }

    @Test
    void aWildLengthOrAnotherKindOfFileIsRefused() {
        byte[] file = pcap(ByteOrder.BIG_ENDIAN, false);
        file[24 + 16 + FRAME.length + 8] = 0x7f;

        assertThat(decode(file).err()).contains("damaged after packet 1");
        assertThat(decode("name: a\n".getBytes(UTF_8)).err()).contains("this is not a capture");
        assertThat(decode(new byte[0]).err()).contains("this file is empty");
    }

    @Property(seed = "1", tries = 300)
    void damageAnywhereIsReadOrRefusedInOneLine(
            @ForAll boolean classic, @ForAll @IntRange(max = 999) int at, @ForAll byte value) {
        byte[] file = classic ? pcap(ByteOrder.LITTLE_ENDIAN, true) : pcapng(ByteOrder.LITTLE_ENDIAN);
        file[at % file.length] = value;

        Invoked result = decode(file);

        assertThat(result.status()).isIn(0, 2);
        assertThat(result.err().lines()).hasSizeLessThan(2);
    }

    @Test
    void aDecoderThatThrowsOrNeverEndsSpoilsOnlyItsPacket() {
        Dissector dissector = new Dissector(List.of(new Decoder() {
            @Override
            public List<Key> keys() {
                return List.of(Key.linkType(1), Key.linkType(2));
            }

            @Override
            public void decode(Key key, Message packet, Dissection out) {
                out.describe("toy\n");
                if (key.number() == 1) {
                    throw new IllegalStateException("oops");
                }
                out.next(key, packet);
            }
        }));

        assertThat(dissector.describe(1, FRAME))
                .startsWith("toy\\x0a | the decoder of link type 1 failed")
                .endsWith("oops");
        assertThat(dissector.describe(2, FRAME))
                .isEqualTo("toy\\x0a | ".repeat(Dissector.MAX_HEADERS) + "more than 32 headers");
        assertThat(dissector.describe(9, "hi".getBytes(UTF_8)))
                .isEqualTo("link type 9, for which there is no decoder | 2 bytes \"hi\"");
    }
}
