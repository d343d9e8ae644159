package io.pixstack.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class InternetChecksumTest {
    /** Adds 16-bit words one at a time, with the carry brought round at once. */
    static int byTheBook(byte[] bytes) {
        int sum = 0;
        for (int i = 0; i < bytes.length; i += 2) {
            sum += ((bytes[i] & 0xff) << 8) | (i + 1 < bytes.length ? bytes[i + 1] & 0xff : 0);
            sum = (sum & 0xffff) + (sum >> 16);
        }
        return ~sum & 0xffff;
    }

    @Test
    void carriesComeRound() {
        assertThat(InternetChecksum.of(Message.of(HexFormat.of().parseHex("ffff0002")), 0, 4))
                .isEqualTo(0xfffd);
    }

    @Test
    void theLargestPacketOfOnesDoesNotOverflow() {
        byte[] ones = new byte[65_535];
        Arrays.fill(ones, (byte) 0xff);

        assertThat(InternetChecksum.of(Message.of(ones), 0, ones.length)).isEqualTo(0x00ff);
    }

    @Property(seed = "1")
    void agreesWithTheSimpleSumAtAnyOffset(@ForAll byte[] bytes, @ForAll @IntRange(max = 5) int offset) {
        Message message = Message.of(bytes).push(offset).append(new byte[] {1});

        assertThat(InternetChecksum.of(message, offset, bytes.length)).isEqualTo(byTheBook(bytes));
    }

    @Property(seed = "1")
    void aPseudoHeaderCountsAsIfItCameFirst(@ForAll byte[] bytes, @ForAll int source, @ForAll int destination) {
        long sum = Integer.toUnsignedLong(source) + Integer.toUnsignedLong(destination);
        Message whole = Message.of(bytes).push(8).setInt(0, source).setInt(4, destination);

        assertThat(InternetChecksum.of(whole, 8, bytes.length, sum)).isEqualTo(byTheBook(whole.toBytes()));
    }

    @Property(seed = "1")
    void aRangeThatHoldsItsChecksumSumsToZero(@ForAll byte[] bytes) {
        Message message = Message.of(bytes).push(2);

        message.setU16(0, InternetChecksum.of(message, 0, message.length()));

        assertThat(InternetChecksum.of(message, 0, message.length())).isZero();
    }
}
