package io.pixstack.ax25;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A station's address in AX.25: up to six letters and digits, and a secondary station identifier (SSID). */
public final class Callsign implements Address, Comparable<Callsign> {
    private static final int CHARACTERS = 6;
    private static final int HIGHEST_SSID = 15;
    private static final int RESERVED_BITS = 0x60;
    private static final Pattern FORM = Pattern.compile("([A-Za-z0-9]+)(?:-([0-9]{1,9}))?");

    /** Where IP and ARP send their broadcasts. */
    public static final Callsign QST = parse("QST");

    /** The general call. */
    public static final Callsign CQ = parse("CQ");

    /** Seven bytes, as in a frame. The bits that a frame uses for other things are ignored, and written as in ARP. */
    public static final AddressType<Callsign> TYPE = new AddressType<>("callsigns", CHARACTERS + 1) {
        @Override
        public Callsign read(Message message, int offset) {
            long bits = 0;
            for (int i = 0; i < CHARACTERS; i++) {
                bits = (bits << 8) | (message.getU8(offset + i) >> 1);
            }
            return new Callsign((bits << 8) | ((message.getU8(offset + CHARACTERS) >> 1) & HIGHEST_SSID));
        }

        @Override
        public void write(Callsign address, Message message, int offset) {
            for (int i = 0; i < CHARACTERS; i++) {
                message.setU8(offset + i, address.character(i) << 1);
            }
            message.setU8(offset + CHARACTERS, RESERVED_BITS | (address.ssid() << 1));
        }

        @Override
        public Callsign parse(String text) {
            return Callsign.parse(text);
        }
    };

    /** A byte for each character, padded with spaces, and then one for the SSID. */
    private final long bits;

    private Callsign(long bits) {
        this.bits = bits;
    }

    /**
     * Reads the form N0CALL or N0CALL-15, in either letter case.
     *
     * @throws BadInputException with the cure, if the text is no callsign
     */
    public static Callsign parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (!form.matches()) {
            throw new BadInputException(Text.quote(text)
                    + " is not a callsign; write up to 6 letters and digits, then an SSID from 0 to 15 if you want"
                    + " one, as in N0CALL-1");
        }
        String base = form.group(1).toUpperCase(Locale.ROOT);
        if (base.length() > CHARACTERS) {
            throw new BadInputException(Text.quote(text)
                    + " is too long for AX.25; write up to 6 letters and digits before the SSID, as in N0CALL-1");
        }
        int ssid = form.group(2) == null ? 0 : Integer.parseInt(form.group(2));
        if (ssid > HIGHEST_SSID) {
            throw new BadInputException(
                    Text.quote(text) + " has too high an SSID; write one from 0 to 15, as in " + base + "-1");
        }
        long bits = 0;
        for (int i = 0; i < CHARACTERS; i++) {
            bits = (bits << 8) | (i < base.length() ? base.charAt(i) : ' ');
        }
        return new Callsign((bits << 8) | ssid);
    }

    /** Returns the SSID, from 0 to 15. */
    public int ssid() {
        return (int) bits & HIGHEST_SSID;
    }

    /** Counts through the SSIDs from 1 to 15 if there is one, and carries into the characters, as an odometer does. */
    Callsign plus(int steps) {
        String start = toString();
        int dash = start.indexOf('-');
        char[] base = (dash < 0 ? start : start.substring(0, dash)).toCharArray();
        int carry = steps;
        String ssid = "";
        if (dash >= 0) {
            carry += Integer.parseInt(start.substring(dash + 1)) - 1;
            ssid = "-" + (carry % HIGHEST_SSID + 1);
            carry /= HIGHEST_SSID;
        }
        for (int i = base.length - 1; i >= 0; i--) {
            char zero = base[i] <= '9' ? '0' : 'A';
            int radix = zero == '0' ? 10 : 26;
            carry += base[i] - zero;
            base[i] = (char) (zero + carry % radix);
            carry /= radix;
        }
        if (carry > 0) {
            throw new BadInputException("counting from " + start + ", there are callsigns for only " + steps
                    + " nodes; start from one such as N0CALL-1");
        }
        return parse(new String(base) + ssid);
    }

    /** Returns false for {@link #QST}, for {@link #CQ}, and for bytes from the air that spell no callsign. */
    @Override
    public boolean isUnicast() {
        int length = length();
        for (int i = 0; i < length; i++) {
            if (!isLegible(character(i))) {
                return false;
            }
        }
        return length > 0 && bits != QST.bits && bits != CQ.bits;
    }

    @Override
    public int compareTo(Callsign other) {
        return Long.compare(bits, other.bits);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Callsign callsign && bits == callsign.bits;
    }

    @Override
    public int hashCode() {
        // Callsigns of one network differ in few bits, which folding the halves together would cancel.
        return (int) ((bits * 0x9e3779b97f4a7c15L) >>> 32);
    }

    /** Returns the form that people type, with {@code ?} for each character that would spoil a monitor's line. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (int i = 0, length = Math.max(1, length()); i < length; i++) {
            text.append(isLegible(character(i)) ? character(i) : '?');
        }
        return ssid() == 0 ? text.toString() : text + "-" + ssid();
    }

    /**
     * Returns it in upper case, padded with spaces, for comparing. A reply uses the form received, which the sender
     * expects.
     */
    Callsign normalized() {
        long upper = 0;
        for (int i = 0; i < CHARACTERS; i++) {
            upper = (upper << 8) | (character(i) == 0 ? ' ' : Character.toUpperCase(character(i)));
        }
        return new Callsign((upper << 8) | ssid());
    }

    private int length() {
        int length = CHARACTERS;
        while (length > 0 && (character(length - 1) == ' ' || character(length - 1) == 0)) {
            length--;
        }
        return length;
    }

    private char character(int index) {
        return (char) ((bits >> (8 * (CHARACTERS - index))) & 0x7f);
    }

    private static boolean isLegible(char c) {
        return "/#._-".indexOf(c) >= 0 || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
    }
}
