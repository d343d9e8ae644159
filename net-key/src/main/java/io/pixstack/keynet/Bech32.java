package io.pixstack.keynet;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Bech32m (BIP 350): base 32 with a checksum that catches any four wrong characters. */
final class Bech32 {
    private static final String DIGITS = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
    private static final int[] GENERATOR = {0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3};
    private static final int RESIDUE = 0x2bc830a3;
    private static final int CHECK_DIGITS = 6;

    private Bech32() {}

    static String encode(String prefix, byte[] bytes) {
        int count = (8 * bytes.length + 4) / 5;
        int[] digits = new int[count + CHECK_DIGITS];
        for (int bit = 0; bit < 8 * bytes.length; bit++) {
            digits[bit / 5] |= (bytes[bit / 8] >> (7 - bit % 8) & 1) << (4 - bit % 5);
        }
        int check = remainder(prefix, digits) ^ RESIDUE;
        for (int i = 0; i < CHECK_DIGITS; i++) {
            digits[count + i] = (check >> (5 * (CHECK_DIGITS - 1 - i))) & 31;
        }
        StringBuilder text = new StringBuilder(prefix).append('1');
        IntStream.of(digits).forEach(digit -> text.append(DIGITS.charAt(digit)));
        return text.toString();
    }

    static Optional<byte[]> decode(String prefix, String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        int start = prefix.length() + 1;
        byte[] bytes = new byte[Math.max(0, lower.length() - start - CHECK_DIGITS) * 5 / 8];
        for (int bit = 0; bit < 8 * bytes.length; bit++) {
            bytes[bit / 8] |=
                    (byte) ((DIGITS.indexOf(lower.charAt(start + bit / 5)) >> (4 - bit % 5) & 1) << (7 - bit % 8));
        }
        // Encoding the bytes again checks the prefix, the digits, the padding and the checksum at once.
        return encode(prefix, bytes).equals(lower) ? Optional.of(bytes) : Optional.empty();
    }

    private static int remainder(String prefix, int[] digits) {
        IntStream expanded = IntStream.concat(
                IntStream.concat(prefix.chars().map(c -> c >> 5), IntStream.of(0)),
                prefix.chars().map(c -> c & 31));
        int remainder = 1;
        for (int digit : IntStream.concat(expanded, IntStream.of(digits)).toArray()) {
            int top = remainder >> 25;
            remainder = (remainder & 0x1ffffff) << 5 ^ digit;
            for (int i = 0; i < GENERATOR.length; i++) {
                remainder ^= (top >> i & 1) * GENERATOR[i];
            }
        }
        return remainder;
    }
}
