package io.pixstack.ax25.internal;

import io.pixstack.api.Message;
import io.pixstack.ax25.Callsign;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The address, control and PID fields of an AX.25 frame. Call {@link #check} once; after that nothing can fail. The control
 * field is taken to have one byte, so a numbered frame needs {@link LinkFrame} too.
 *
 * @param pid the protocol identifier, or {@link #NO_PID} for a kind of frame that has none
 */
public record AX25Header(Callsign destination, Callsign source, List<Digipeater> path, int control, int pid) {
    public static final int MOST_DIGIPEATERS = 8;
    public static final int PID_NONE = 0xf0;
    public static final int PID_IP = 0xcc;
    public static final int PID_ARP = 0xcd;
    public static final int PID_NETROM = 0xcf;
    public static final int PID_SEGMENT = 0x08;
    public static final int PID_ESCAPE = 0xff;

    /** The reliable hop's. Our own choice, from those that AX.25 2.2 leaves unassigned. */
    public static final int PID_ARQ = 0xc7;

    /** For the frames that a filter below sends on its own account. Also our own choice. */
    public static final int PID_FILTER = 0xc5;

    public static final int NO_PID = -1;

    private static final int ADDRESS = 7;
    private static final int UI = 0x03;
    private static final int POLL_FINAL = 0x10;
    /** In an address's last byte: the command bit of the two ends, the has-been-repeated bit of a digipeater. */
    private static final int HIGH_BIT = 0x80;
    /** One of the two reserved bits of an address. It is cleared in that of a mesh station that understands bursts. */
    private static final int NO_BURSTS = 0x40;

    /** Set in the last byte of the last address, and in no other byte of the address field. */
    private static final int EXTENSION = 0x01;

    /** One station in a frame's path. */
    public record Digipeater(Callsign station, boolean repeated) {
        /** Returns the path of a frame that none of these stations has repeated yet. */
        public static List<Digipeater> via(List<Callsign> stations) {
            return stations.stream()
                    .map(station -> new Digipeater(station, false))
                    .toList();
        }
    }

    /** What {@link #check} finds. */
    public enum Form {
        GOOD,
        /** The frame ends inside its header. */
        CUT,
        MALFORMED
    }

    public AX25Header {
        if (path.size() > MOST_DIGIPEATERS || (hasPID(control) ? pid < 0 || pid > 0xff : pid != NO_PID)) {
            throw new IllegalArgumentException("no frame has " + path.size() + " digipeaters and the PID " + pid);
        }
        path = List.copyOf(path);
    }

    /** Returns the header of a UI frame. */
    public static AX25Header ui(Callsign destination, Callsign source, List<Digipeater> path, int pid) {
        return new AX25Header(destination, source, path, UI, pid);
    }

    /** Returns the length of a UI frame's header. */
    public static int lengthWith(int digipeaters) {
        return (2 + digipeaters) * ADDRESS + 2;
    }

    public static boolean isIPOrARP(int pid) {
        return pid == PID_IP || pid == PID_ARP;
    }

    public static Form check(Message frame) {
        int end = 0;
        do {
            if (end == (2 + MOST_DIGIPEATERS) * ADDRESS) {
                return Form.MALFORMED;
            }
            if (frame.length() < end + ADDRESS) {
                return Form.CUT;
            }
            if (!isAddress(frame, end)) {
                return Form.MALFORMED;
            }
            end += ADDRESS;
        } while (!isLastAddress(frame, end));
        if (end == ADDRESS) {
            return Form.MALFORMED;
        }
        return frame.length() == end || (hasPID(frame.getU8(end)) && frame.length() == end + 1) ? Form.CUT : Form.GOOD;
    }

    /** Reads the header of a frame that {@link #check} found good, and leaves it on the frame. */
    public static AX25Header read(Message frame) {
        List<Digipeater> path = new ArrayList<>();
        int end = 2 * ADDRESS;
        for (; !isLastAddress(frame, end); end += ADDRESS) {
            boolean repeated = (frame.getU8(end + ADDRESS - 1) & HIGH_BIT) != 0;
            path.add(new Digipeater(Callsign.TYPE.read(frame, end), repeated));
        }
        int control = frame.getU8(end);
        return new AX25Header(
                Callsign.TYPE.read(frame, 0),
                Callsign.TYPE.read(frame, ADDRESS),
                path,
                control,
                hasPID(control) ? frame.getU8(end + 1) : NO_PID);
    }

    /** Sets the has-been-repeated bit of one of a frame's digipeaters, and changes nothing else. */
    public static Message markRepeated(Message frame, int digipeater) {
        setBit(frame, 2 + digipeater, HIGH_BIT);
        return frame;
    }

    /** Marks, in a frame that has this header, that its transmitter understands bursts. */
    public Message markBursts(Message frame) {
        return frame.setU8(transmittersLastByte(), frame.getU8(transmittersLastByte()) & ~NO_BURSTS);
    }

    public boolean isMarkedForBursts(Message frame) {
        return (frame.getU8(transmittersLastByte()) & NO_BURSTS) == 0;
    }

    /**
     * Returns this header with its source as a digipeater that has repeated it. Dire Wolf sends such a frame, and those
     * behind it, without waiting for a slot.
     */
    public AX25Header withPriority() {
        return new AX25Header(destination, source, List.of(new Digipeater(source, true)), control, pid);
    }

    /** Returns whether the frame comes straight from its source, and needs no digipeater. */
    public boolean isDirect() {
        return path.isEmpty() || path.equals(List.of(new Digipeater(source, true)));
    }

    /** Puts this header in front of a message, as a command. */
    public Message pushOnto(Message message) {
        if (pid != NO_PID) {
            message.push(1).setU8(0, pid);
        }
        return pushAddresses(destination, source, path, true, message.push(1).setU8(0, control));
    }

    /** Puts an address field in front of a control field. */
    static Message pushAddresses(
            Callsign destination, Callsign source, List<Digipeater> path, boolean command, Message message) {
        message.push((2 + path.size()) * ADDRESS);
        Callsign.TYPE.write(destination, message, 0);
        Callsign.TYPE.write(source, message, ADDRESS);
        setBit(message, command ? 0 : 1, HIGH_BIT);
        for (int i = 0; i < path.size(); i++) {
            Callsign.TYPE.write(path.get(i).station(), message, (2 + i) * ADDRESS);
            if (path.get(i).repeated()) {
                markRepeated(message, i);
            }
        }
        setBit(message, 1 + path.size(), EXTENSION);
        return message;
    }

    /** Returns whether a frame is a command, or empty if its two command bits are the same. */
    static Optional<Boolean> isCommand(Message frame) {
        boolean command = (frame.getU8(ADDRESS - 1) & HIGH_BIT) != 0;
        boolean response = (frame.getU8(2 * ADDRESS - 1) & HIGH_BIT) != 0;
        return command == response ? Optional.empty() : Optional.of(command);
    }

    /** Returns where the control field starts. */
    public int addressLength() {
        return (2 + path.size()) * ADDRESS;
    }

    public int length() {
        return lengthWith(path.size()) - (pid == NO_PID ? 1 : 0);
    }

    public boolean isUI() {
        return (control & ~POLL_FINAL) == UI;
    }

    public List<Callsign> digipeaters() {
        return path.stream().map(Digipeater::station).toList();
    }

    /** Returns the index of the first digipeater that has yet to repeat the frame, or -1. */
    public int nextDigipeater() {
        for (int i = 0; i < path.size(); i++) {
            if (!path.get(i).repeated()) {
                return i;
            }
        }
        return -1;
    }

    /** Returns how many of its digipeaters have repeated the frame. */
    public int repeats() {
        return nextDigipeater() < 0 ? path.size() : nextDigipeater();
    }

    /** Returns whether it is an unnumbered frame with the poll or the final bit. */
    public boolean hasPollFinal() {
        return (control & POLL_FINAL) != 0;
    }

    /** Returns the station that put this copy on the air: the last digipeater to repeat it, or else the source. */
    public Callsign transmitter() {
        for (int i = path.size() - 1; i >= 0; i--) {
            if (path.get(i).repeated()) {
                return path.get(i).station();
            }
        }
        return source;
    }

    /** Returns the addresses as monitors print them, such as {@code N0AAA>N0CCC,N0BBB*}. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder().append(source).append('>').append(destination);
        path.forEach(hop -> text.append(',').append(hop.station()).append(hop.repeated() ? "*" : ""));
        return text.toString();
    }

    /** The transmitter of a mesh frame is its last address. */
    private int transmittersLastByte() {
        return (2 + path.size()) * ADDRESS - 1;
    }

    /** Only information frames, numbered or not, have one. */
    private static boolean hasPID(int control) {
        return (control & 1) == 0 || (control & ~POLL_FINAL) == UI;
    }

    /** Real stations send lower case, punctuation, blank addresses and NULs for padding, so the check is lenient. */
    private static boolean isAddress(Message frame, int offset) {
        for (int i = 0; i < ADDRESS - 1; i++) {
            if ((frame.getU8(offset + i) & EXTENSION) != 0) {
                return false;
            }
        }
        return frame.getU8(offset) >> 1 >= ' ';
    }

    private static boolean isLastAddress(Message frame, int end) {
        return (frame.getU8(end - 1) & EXTENSION) != 0;
    }

    private static void setBit(Message frame, int address, int bit) {
        int offset = (address + 1) * ADDRESS - 1;
        frame.setU8(offset, frame.getU8(offset) | bit);
    }
}
