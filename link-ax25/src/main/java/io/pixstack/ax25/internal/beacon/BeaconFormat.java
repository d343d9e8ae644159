package io.pixstack.ax25.internal.beacon;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.Text;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.DSRFraming;
import io.pixstack.ax25.internal.beacon.Beacon.Buckets;
import io.pixstack.ax25.internal.beacon.Beacon.Digest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A beacon's information field: {@code (NAME) TEXT ~1FIELDS}. APRS gives no meaning to a first character of '('. */
public final class BeaconFormat {
    public static final int LONGEST_TEXT = 128;

    static final Callsign DESTINATION = Callsign.parse("BEACON");

    private static final long TIME_UNIT = 2_000_000_000L;

    /** Times from this one up all have the same code. It is 11 days. */
    static final long LONGEST_TIME = time(0xff);

    private static final String MARK = " ~1";
    private static final Pattern FIELDS = Pattern.compile(MARK + "[A-Za-z0-9_-]*");

    /** An address is written as its last 0, 8, 16 or 32 bits, of which 0 means that there is none. */
    private static final int[] ADDRESS_WIDTHS = {0, 8, 16, 32};

    private BeaconFormat() {}

    /** Returns whether text has at most so many bytes, and nothing that could steer a terminal. */
    public static boolean isPlain(String text, int mostBytes) {
        return text.getBytes(UTF_8).length <= mostBytes
                && Text.escape(text).equals(text)
                && text.codePoints().noneMatch(c -> c == 0xfffd || Character.getType(c) == Character.SURROGATE);
    }

    /** Returns whether a frame claims to be a beacon of this format. Other programs send text to BEACON too. */
    public static boolean matches(AX25Header header, Message frame) {
        if (!header.isUI()
                || header.pid() != AX25Header.PID_NONE
                || !header.destination().equals(DESTINATION)) {
            return false;
        }
        String line = line(frame.view().pop(header.length()));
        int mark = line.lastIndexOf(MARK);
        return line.startsWith("(")
                && mark > 0
                && FIELDS.matcher(line.substring(mark)).matches();
    }

    static Message write(Beacon beacon) {
        Card card = beacon.card();
        String text = beacon.text();
        SixBits.Writer out = new SixBits.Writer();
        out.bits(beacon.sequence(), 6);
        out.bits(code(beacon.period()), 8);
        out.flag(beacon.young());
        out.flag(text != null);
        out.number(beacon.known() - 1);
        writeCardFields(card, null, out);
        out.number(card.name().getBytes(UTF_8).length);
        Digest digest = beacon.digest();
        out.flag(digest != null);
        if (digest != null) {
            writeDigest(digest, card.address(), out);
        }
        String line = "(" + card.name() + ")" + (text == null || text.isEmpty() ? "" : " " + text);
        return Message.of((line + MARK + out.finish()).getBytes(UTF_8));
    }

    /** Returns how many bits a sighting adds to the beacon of a station that has this address. */
    static int bitsOf(Sighting sighting, @Nullable IPv4Address sender) {
        SixBits.Writer out = new SixBits.Writer();
        writeSighting(sighting, sender, out);
        return 1 + out.length();
    }

    /** Returns the beacon, or null if it is malformed. What follows the last field is left for later versions. */
    static @Nullable Beacon read(Callsign source, Message information) {
        String line = line(information);
        int mark = line.lastIndexOf(MARK);
        if (mark < 0 || !isStation(source)) {
            return null;
        }
        SixBits.Reader in = new SixBits.Reader(line.substring(mark + MARK.length()));
        int sequence = in.field(6);
        long period = time(in.field(8));
        boolean young = in.flag();
        boolean hasText = in.flag();
        int known = 1 + in.number(StationTable.CAPACITY);
        int version = in.field(4);
        int services = in.field(4);
        IPv4Address address = readAddress(null, in);
        int nameEnd = 1 + in.number(Card.LONGEST_NAME);
        Digest digest = in.flag() ? readDigest(address, in) : null;
        if (!line.startsWith("(") || nameEnd >= mark || !line.startsWith(") ", nameEnd)) {
            return null;
        }
        String name = readText(line.substring(1, nameEnd).getBytes(ISO_8859_1), Card.LONGEST_NAME, in);
        String text =
                readText(line.substring(Math.min(nameEnd + 2, mark), mark).getBytes(ISO_8859_1), LONGEST_TEXT, in);
        Card card = new Card(source, version, services, address, name);
        return in.isGood() ? new Beacon(card, hasText ? text : null, sequence, period, young, known, digest) : null;
    }

    /** Returns the length of the printable part. In a capture, the trailer of {@code auth} follows it. */
    static int lengthOf(Message information) {
        int length = 0;
        while (length < information.length() && information.getU8(length) >= ' ') {
            length++;
        }
        return length;
    }

    /** Returns the code of the shortest time that is no shorter than this one: four bits of exponent, and four more. */
    static int code(long time) {
        int code = 0;
        for (int step = 0x80; step > 0; step >>= 1) {
            code += time(code + step - 1) < time ? step : 0;
        }
        return code;
    }

    static long time(int code) {
        return TIME_UNIT * (code < 16 ? code : (16L + (code & 15)) << ((code >> 4) - 1));
    }

    /** Has one character for each byte. */
    private static String line(Message information) {
        return new String(information.getBytes(0, lengthOf(information)), ISO_8859_1);
    }

    private static boolean isStation(Callsign callsign) {
        return callsign.isUnicast() && Hashes.number(callsign) != Hashes.NO_NUMBER;
    }

    private static void writeDigest(Digest digest, @Nullable IPv4Address sender, SixBits.Writer out) {
        out.number(digest.mesh() ^ DSRFraming.DEFAULT_PID);
        out.bits(digest.sum(), Hashes.SUM_BITS);
        out.flag(digest.hearsAll());
        out.flag(digest.borrowed());
        if (out.flag(digest.asked() != Digest.NOBODY)) {
            out.bits(digest.asked(), Hashes.TAG_BITS);
        }
        if (out.flag(digest.listed().count() > 0) && out.flag(digest.listed().count() < Hashes.BUCKETS)) {
            out.bits(digest.listed().first(), Hashes.BUCKET_BITS);
            out.bits(digest.listed().count(), Hashes.BUCKET_BITS);
        }
        for (Sighting sighting : digest.sightings()) {
            out.flag(true);
            writeSighting(sighting, sender, out);
        }
        out.flag(false);
    }

    private static Digest readDigest(@Nullable IPv4Address sender, SixBits.Reader in) {
        int mesh = in.number(0xff) ^ DSRFraming.DEFAULT_PID;
        int sum = in.field(Hashes.SUM_BITS);
        boolean hearsAll = in.flag();
        boolean borrowed = in.flag();
        int asked = in.flag() ? in.field(Hashes.TAG_BITS) : Digest.NOBODY;
        Buckets listed = Buckets.NONE;
        if (in.flag()) {
            listed = in.flag() ? new Buckets(in.field(Hashes.BUCKET_BITS), in.field(Hashes.BUCKET_BITS)) : Buckets.ALL;
        }
        List<Sighting> sightings = new ArrayList<>();
        while (in.flag()) {
            sightings.add(readSighting(sender, in));
            in.require(sightings.size() <= StationTable.CAPACITY);
        }
        return new Digest(mesh, sum, hearsAll, borrowed, asked, listed, sightings);
    }

    private static void writeSighting(Sighting sighting, @Nullable IPv4Address sender, SixBits.Writer out) {
        Card card = sighting.card();
        out.flag(card != null);
        if (card == null) {
            out.bits(sighting.tag(), Hashes.TAG_BITS);
            out.bits(sighting.check(), Hashes.CHECK_BITS);
        } else {
            out.bits(Hashes.number(card.callsign()), Hashes.NUMBER_BITS);
            writeCardFields(card, sender, out);
            writeName(card, out);
        }
        out.bits(code(sighting.age()), 8);
        out.number(sighting.hops() - 1);
        Sighting.Link link = sighting.link();
        out.flag(link != null);
        if (link != null) {
            out.bits(link.parent(), sighting.hops() > 1 ? Hashes.PARENT_BITS : 0);
            out.bits(link.quality(), 4);
        }
    }

    private static Sighting readSighting(@Nullable IPv4Address sender, SixBits.Reader in) {
        Card card = in.flag() ? readCard(sender, in) : null;
        int tag = card == null ? in.field(Hashes.TAG_BITS) : 0;
        int check = card == null ? in.field(Hashes.CHECK_BITS) : 0;
        long age = time(in.field(8));
        int hops = 1 + in.number(Sighting.MOST_HOPS - 1);
        Sighting.Link link =
                in.flag() ? new Sighting.Link(in.field(hops > 1 ? Hashes.PARENT_BITS : 0), in.field(4)) : null;
        return new Sighting(card, tag, check, age, hops, link);
    }

    private static Card readCard(@Nullable IPv4Address sender, SixBits.Reader in) {
        long number = in.bits(Hashes.NUMBER_BITS);
        Callsign callsign = Hashes.callsign(number);
        in.require(callsign.isUnicast() && Hashes.number(callsign) == number);
        int version = in.field(4);
        int services = in.field(4);
        IPv4Address address = readAddress(sender, in);
        return new Card(callsign, version, services, address, in.flag() ? nameAfter(callsign) : readName(in));
    }

    private static void writeName(Card card, SixBits.Writer out) {
        if (out.flag(card.name().equals(nameAfter(card.callsign())))) {
            return;
        }
        byte[] name = card.name().getBytes(UTF_8);
        out.number(name.length);
        boolean isShort = out.flag(card.name().chars().allMatch(c -> SixBits.ALPHABET.indexOf(c) >= 0));
        for (byte each : name) {
            out.bits(isShort ? SixBits.ALPHABET.indexOf(each) : each, isShort ? SixBits.WIDTH : Byte.SIZE);
        }
    }

    private static String readName(SixBits.Reader in) {
        byte[] name = new byte[in.number(Card.LONGEST_NAME)];
        boolean isShort = in.flag();
        for (int i = 0; i < name.length; i++) {
            name[i] = (byte) (isShort ? SixBits.ALPHABET.charAt(in.field(SixBits.WIDTH)) : in.field(Byte.SIZE));
        }
        return readText(name, Card.LONGEST_NAME, in);
    }

    /** Returns the name that {@code pixstack init} gives a node, which need not be spelt out. */
    private static String nameAfter(Callsign callsign) {
        return callsign.toString().toLowerCase(Locale.ROOT);
    }

    private static void writeCardFields(Card card, @Nullable IPv4Address sender, SixBits.Writer out) {
        out.bits(card.version(), 4);
        out.bits(card.services(), 4);
        IPv4Address address = card.address();
        int width = 0;
        if (address != null) {
            int differing = Integer.SIZE - Integer.numberOfLeadingZeros(address.bits() ^ bitsOf(sender));
            width = differing <= 8 ? 8 : differing <= 16 ? 16 : 32;
        }
        out.bits(Arrays.binarySearch(ADDRESS_WIDTHS, width), 2);
        out.bits(bitsOf(address), width);
    }

    private static @Nullable IPv4Address readAddress(@Nullable IPv4Address sender, SixBits.Reader in) {
        int width = ADDRESS_WIDTHS[in.field(2)];
        long shared = (long) bitsOf(sender) >> width << width;
        return width == 0 ? null : new IPv4Address((int) (shared | in.bits(width)));
    }

    private static int bitsOf(@Nullable IPv4Address address) {
        return address == null ? 0 : address.bits();
    }

    private static String readText(byte[] bytes, int most, SixBits.Reader in) {
        String text = new String(bytes, UTF_8);
        in.require(isPlain(text, most));
        return text;
    }
}
