package io.pixstack.arq.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.arq.internal.wire.Frame.Ack;
import io.pixstack.arq.internal.wire.Frame.BriefAck;
import io.pixstack.arq.internal.wire.Frame.Fragment;
import io.pixstack.arq.internal.wire.Frame.Opening;
import io.pixstack.arq.internal.wire.Frame.Order;
import java.time.Duration;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameFormatTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void theBytesAreFixed() {
        Fragment opening =
                new Fragment(0x5678, true, false, new Opening(0x12345678, Duration.ofMillis(10)), hex("abcd"));
        Fragment last = new Fragment(0xffff, false, true, null, hex("ef"));
        Fragment probe = new Fragment(7, false, false, null, null);
        Ack invitation = new Ack(0x0102, BitSet.valueOf(new byte[] {5, 1}), 64, Order.INVITE, Duration.ofMillis(40));
        Ack reset = new Ack(9, new BitSet(), 0, Order.RESET, Duration.ofMillis(41));

        check("ce 11 5678 12345678 01 abcd", new Frame(true, true, Duration.ofMillis(20), null, null, opening));
        check(
                "95 00 0304 aa ffff ef",
                new Frame(true, false, Duration.ZERO, null, new BriefAck(0x0304, 42, true), last));
        check("08 11", Frame.openCall(Duration.ofMillis(20)));
        check("81 00 0007", new Frame(true, false, Duration.ZERO, null, null, probe));
        check("c3 00 82 0007", new Frame(true, true, Duration.ZERO, null, null, probe, 2, true));
        check("22 00 18 0009 00 21 c0", new Frame(false, false, Duration.ZERO, reset, null, null, 24, false));
        check("20 00 0102 40 21 42 0501", new Frame(false, false, Duration.ZERO, invitation, null, null));
        check("20 00 0009 00 21 c0", new Frame(false, false, Duration.ZERO, reset, null, null));
        assertThat(FrameFormat.addressHash(new byte[] {10, 0, 0, (byte) 200}))
                .isEqualTo((10 * 31 * 31 * 31 + 200) % 127);
    }

    @Test
    void whatIsWrittenIsReadBack() {
        for (int i = 0; i < 2000; i++) {
            Frame frame = randomFrame();
            Message bytes = FrameFormat.write(frame);

            assertThat(bytes.length()).isEqualTo(FrameFormat.length(frame));
            // A message has no equals, but shows its bytes.
            assertThat(FrameFormat.read(bytes)).hasToString(frame.toString());
        }
    }

    @Test
    void paddingChangesNoFrameWithoutData() {
        for (int i = 0; i < 500; i++) {
            Frame frame = randomFrame();
            if (frame.fragment() == null || frame.fragment().data() == null) {
                assertThat(FrameFormat.read(FrameFormat.write(frame).append(44)))
                        .isEqualTo(frame);
            }
        }
    }

    @Test
    void aFrameThatIsCutBeforeItsDataIsMalformed() {
        for (int i = 0; i < 500; i++) {
            Frame frame = randomFrame();
            Message bytes = FrameFormat.write(frame);
            Message data = frame.fragment() == null ? null : frame.fragment().data();
            int least = bytes.length() - (data == null ? 0 : data.length() - 1);
            for (int length = 0; length < least; length++) {
                assertThat(FrameFormat.read(bytes.copy(0, length))).isNull();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "02 00 00",
                "03 00 00 0001",
                "88 00 0001 00000001 00 ff",
                "20 00 0001 08 00 11 ffffffffffffffffffffffffffffffffff"
            })
    void emptyPartsAndBitmapsBeyondTheWindowAreMalformed(String bytes) {
        assertThat(FrameFormat.read(hex(bytes))).isNull();
    }

    @Test
    void distancesWrap() {
        assertThat(Frame.distance(0xfffe, 3)).isEqualTo(5);
        assertThat(Frame.distance(3, 0xfffe)).isEqualTo(-5);
    }

    private static void check(String bytes, Frame frame) {
        assertThat(FrameFormat.write(frame).toBytes()).isEqualTo(hex(bytes).toBytes());
    }

    private static Message hex(String bytes) {
        return Message.of(HexFormat.of().parseHex(bytes.replace(" ", "")));
    }

    private Frame randomFrame() {
        Order order = List.of(Order.values()).get(random.nextInt(4));
        Ack ack = new Ack(number(), BitSet.valueOf(bytes(random.nextInt(17))), random.nextInt(256), order, time());
        BriefAck brief = new BriefAck(number(), random.nextInt(128), random.nextBoolean());
        Opening opening = maybe(new Opening(random.nextInt(), time()));
        Message data = Message.of(bytes(1 + random.nextInt(16)));
        Fragment fragment = random.nextInt(4) == 0
                ? new Fragment(number(), false, false, opening, null)
                : new Fragment(number(), random.nextBoolean(), random.nextBoolean(), opening, data);
        fragment = maybe(fragment);
        boolean tells = (fragment == null || fragment.data() == null) && random.nextBoolean();
        return new Frame(
                random.nextBoolean(),
                random.nextBoolean(),
                time(),
                maybe(ack),
                maybe(brief),
                fragment,
                tells ? random.nextInt(128) : 0,
                tells && random.nextBoolean());
    }

    private <T> T maybe(T part) {
        return random.nextBoolean() ? part : null;
    }

    private int number() {
        return random.nextInt(0x10000);
    }

    private Duration time() {
        return TimeCode.read(random.nextInt(256));
    }

    private byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }
}
