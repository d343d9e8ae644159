package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.Message;
import io.pixstack.ax25.Callsign;

/** The short forms in which a beacon names stations. They are part of the wire format. */
final class Hashes {
    static final int NUMBER_BITS = 36;
    static final int TAG_BITS = 13;
    static final int CHECK_BITS = 3;
    static final int PARENT_BITS = 10;
    static final int BUCKET_BITS = 6;
    static final int SUM_BITS = 12;
    static final int BUCKETS = 1 << BUCKET_BITS;

    /** What {@link #number} gives for a callsign with other characters than capitals and digits. */
    static final long NO_NUMBER = -1;

    private static final String CHARACTERS = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private static final int LENGTH = 6;

    private Hashes() {}

    /** Returns the six characters in base 37, and then the SSID in four bits. */
    static long number(Callsign callsign) {
        Message bytes = Message.allocate(Callsign.TYPE.length());
        Callsign.TYPE.write(callsign, bytes, 0);
        long number = 0;
        for (int i = 0; i < LENGTH; i++) {
            int digit = CHARACTERS.indexOf(bytes.getU8(i) >> 1);
            if (digit < 0) {
                return NO_NUMBER;
            }
            number = number * CHARACTERS.length() + digit;
        }
        return number << 4 | callsign.ssid();
    }

    /** Undoes {@link #number}. The result of another number may be no station's callsign. */
    static Callsign callsign(long number) {
        Message bytes = Message.allocate(Callsign.TYPE.length()).setU8(LENGTH, (int) (number & 0xf) << 1);
        long rest = number >> 4;
        for (int i = LENGTH - 1; i >= 0; i--, rest /= CHARACTERS.length()) {
            bytes.setU8(i, CHARACTERS.charAt((int) (rest % CHARACTERS.length())) << 1);
        }
        return Callsign.TYPE.read(bytes, 0);
    }

    /** Changes with the beacon's sequence number, so that two stations with one tag are told apart by the next beacon. */
    static int tag(long number, int sequence) {
        return top(number << 6 | sequence, TAG_BITS);
    }

    static int check(long cardHash, int sequence) {
        return top(cardHash + sequence, CHECK_BITS);
    }

    static int parent(long number) {
        return top(number, PARENT_BITS);
    }

    static int bucket(long number) {
        return top(number, BUCKET_BITS);
    }

    static int sum(long sumOfCardHashes) {
        return top(sumOfCardHashes, SUM_BITS);
    }

    static long mix(long value) {
        long product = value * 0x9e3779b97f4a7c15L;
        return (product ^ product >>> 32) * 0x9e3779b97f4a7c15L;
    }

    private static int top(long value, int bits) {
        return (int) (mix(value) >>> (Long.SIZE - bits));
    }
}
