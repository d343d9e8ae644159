package io.pixstack.linkstate.internal;

import io.pixstack.api.Message;

/** What names one instance of an LSA (section A.4.1). */
public record LSAHeader(int age, int options, LSAKey key, int sequence, int checksum, int length) {
    public static final int LENGTH = 20;
    public static final int MAX_AGE = 3600;
    public static final int FIRST_SEQUENCE = 0x80000001;
    public static final int LAST_SEQUENCE = 0x7fffffff;

    static final int CHECKSUM = 16;

    private static final int MAX_AGE_DIFF = 900;
    private static final int DO_NOT_AGE = 0x8000;

    static LSAHeader read(Message from, int at) {
        return new LSAHeader(
                Math.min(MAX_AGE, from.getU16(at) & ~DO_NOT_AGE),
                from.getU8(at + 2),
                new LSAKey(from.getU8(at + 3), from.getInt(at + 4), from.getInt(at + 8)),
                from.getInt(at + 12),
                from.getU16(at + CHECKSUM),
                from.getU16(at + 18));
    }

    void write(Message to, int at) {
        to.setU16(at, age)
                .setU8(at + 2, options)
                .setU8(at + 3, key.type())
                .setInt(at + 4, key.id())
                .setInt(at + 8, key.router());
        to.setInt(at + 12, sequence).setU16(at + CHECKSUM, checksum).setU16(at + 18, length);
    }

    public LSAHeader withAge(int newAge) {
        return newAge == age ? this : new LSAHeader(newAge, options, key, sequence, checksum, length);
    }

    /** Returns more than 0 if this is the newer instance, and 0 if the two are the same (section 13.1). */
    public int compareRecency(LSAHeader other) {
        if (sequence != other.sequence) {
            return Integer.compare(sequence, other.sequence);
        }
        if (checksum != other.checksum) {
            return Integer.compare(checksum, other.checksum);
        }
        if ((age == MAX_AGE) != (other.age == MAX_AGE)) {
            return age == MAX_AGE ? 1 : -1;
        }
        return Math.abs(age - other.age) > MAX_AGE_DIFF ? Integer.compare(other.age, age) : 0;
    }

    @Override
    public String toString() {
        return key + " seq " + Integer.toHexString(sequence) + " age " + age;
    }
}
