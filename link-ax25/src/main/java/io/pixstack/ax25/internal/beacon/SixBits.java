package io.pixstack.ax25.internal.beacon;

/** Fields of any width, highest bit first, as text with six bits to a character. */
final class SixBits {
    /** RFC 4648's alphabet for URLs. */
    static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

    static final int WIDTH = 6;

    private SixBits() {}

    static final class Writer {
        private final StringBuilder text = new StringBuilder();
        private int pending;
        private int length;

        void bits(long value, int width) {
            for (int bit = width - 1; bit >= 0; bit--) {
                pending = pending << 1 | (int) (value >> bit & 1);
                if (++length % WIDTH == 0) {
                    text.append(ALPHABET.charAt(pending));
                    pending = 0;
                }
            }
        }

        /** Writes one bit, and returns it. */
        boolean flag(boolean set) {
            bits(set ? 1 : 0, 1);
            return set;
        }

        /** Writes a number from 0 up in the exponential Golomb code, in which small numbers are short. */
        void number(int value) {
            bits(value + 1L, 2 * (Integer.SIZE - Integer.numberOfLeadingZeros(value + 1)) - 1);
        }

        int length() {
            return length;
        }

        String finish() {
            bits(0, Math.floorMod(-length, WIDTH));
            return text.toString();
        }
    }

    /** Reads zeros once it has met a fault, so its user asks {@link #isGood} only at the end. */
    static final class Reader {
        private static final int WIDEST_NUMBER = 9;

        private final String text;
        private int position;
        private boolean good = true;

        Reader(String text) {
            this.text = text;
        }

        long bits(int width) {
            long value = 0;
            for (int i = 0; i < width; i++, position++) {
                int digit = position / WIDTH < text.length() ? ALPHABET.indexOf(text.charAt(position / WIDTH)) : -1;
                require(digit >= 0);
                value = value << 1 | (good ? digit >> (WIDTH - 1 - position % WIDTH) & 1 : 0);
            }
            return value;
        }

        int field(int width) {
            return (int) bits(width);
        }

        boolean flag() {
            return bits(1) == 1;
        }

        int number(int most) {
            int zeros = 0;
            while (good && !flag()) {
                require(++zeros <= WIDEST_NUMBER);
            }
            int value = (1 << zeros | field(zeros)) - 1;
            require(value <= most);
            return good ? value : 0;
        }

        void require(boolean condition) {
            good &= condition;
        }

        boolean isGood() {
            return good;
        }
    }
}
