package io.pixstack.ax25;

import io.pixstack.api.Message;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.Addresses;
import io.pixstack.ax25.internal.LinkFrame;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** A frame of any kind, as a monitor sees it. It is a view, and good only while its bytes are borrowed. */
public final class AX25Frame {
    /** Reads the frames of one channel. A frame does not name its modulus, so this remembers how each link was opened. */
    public static final class Reader {
        private static final int MOST_LINKS = 256;

        private final Map<List<Callsign>, Integer> moduli = new RecentMap<>(() -> MOST_LINKS);

        /** Returns the frame, or empty if it is malformed or cut short. */
        public Optional<AX25Frame> read(Message bytes) {
            if (AX25Header.check(bytes) != AX25Header.Form.GOOD) {
                return Optional.empty();
            }
            AX25Header header = AX25Header.read(bytes);
            FrameKind kind = LinkFrame.kindOf(header.control());
            List<Callsign> ends = header.source().compareTo(header.destination()) < 0
                    ? List.of(header.source(), header.destination())
                    : List.of(header.destination(), header.source());
            if (kind == FrameKind.SABM || kind == FrameKind.SABME) {
                moduli.put(ends, kind == FrameKind.SABME ? LinkFrame.EXTENDED : LinkFrame.BASIC);
            }
            int modulus = evidentModulus(kind, header, bytes).orElse(moduli.getOrDefault(ends, LinkFrame.BASIC));
            if (kind.isNumbered()) {
                moduli.put(ends, modulus);
            }
            return Optional.ofNullable(LinkFrame.read(header, bytes, modulus))
                    .map(frame -> new AX25Frame(header, frame));
        }

        /** The opening may not have been heard. The length of a supervisory frame tells, and so does the place of text's PID. */
        private static OptionalInt evidentModulus(FrameKind kind, AX25Header header, Message bytes) {
            int at = header.addressLength();
            int length = bytes.length() - at;
            if (kind.isSupervisory()) {
                return OptionalInt.of(length == 1 || header.control() > 0x0f ? LinkFrame.BASIC : LinkFrame.EXTENDED);
            }
            if (kind != FrameKind.I) {
                return OptionalInt.empty();
            }
            boolean basicText = bytes.getU8(at + 1) == AX25Header.PID_NONE;
            boolean extendedText = length > 2 && bytes.getU8(at + 2) == AX25Header.PID_NONE;
            if (basicText == extendedText || isCommonPID(bytes.getU8(at + 1))) {
                return OptionalInt.empty();
            }
            return OptionalInt.of(basicText ? LinkFrame.BASIC : LinkFrame.EXTENDED);
        }

        private static boolean isCommonPID(int value) {
            return value == AX25Header.PID_SEGMENT || (value >= AX25Header.PID_IP && value <= AX25Header.PID_NETROM);
        }
    }

    private final AX25Header header;
    private final LinkFrame frame;

    private AX25Frame(AX25Header header, LinkFrame frame) {
        this.header = header;
        this.frame = frame;
    }

    /**
     * Returns the bytes of a UI frame.
     *
     * @throws IllegalArgumentException if there are more than 8 digipeaters, or the PID is not one byte
     */
    public static Message ui(Callsign destination, Callsign source, List<Callsign> via, int pid, Message information) {
        if (via.size() > AX25Header.MOST_DIGIPEATERS || pid < 0 || pid > 0xff) {
            throw new IllegalArgumentException("no frame has " + via.size() + " digipeaters and the PID " + pid);
        }
        return new LinkFrame(FrameKind.UI, true, false, 0, 0, pid, information)
                .write(new Addresses(destination, source, via), LinkFrame.BASIC);
    }

    public Callsign destination() {
        return header.destination();
    }

    public Callsign source() {
        return header.source();
    }

    public List<Callsign> digipeaters() {
        return header.path().stream().map(AX25Header.Digipeater::station).toList();
    }

    /** Returns how many of the digipeaters have repeated it. */
    public int repeats() {
        return header.repeats();
    }

    public FrameKind kind() {
        return frame.kind();
    }

    /** Returns whether it is a command, and not a response. */
    public boolean isCommand() {
        return frame.command();
    }

    /** Returns the bit that is called poll in a command, and final in a response. */
    public boolean pollFinal() {
        return frame.pollFinal();
    }

    /** Returns N(S) of an I frame. */
    public int sendNumber() {
        return frame.ns();
    }

    /** Returns N(R) of a frame whose kind {@link FrameKind#isNumbered is numbered}. */
    public int receiveNumber() {
        return frame.nr();
    }

    /** Returns the PID of an I or a UI frame. */
    public OptionalInt pid() {
        return frame.pid() == AX25Header.NO_PID ? OptionalInt.empty() : OptionalInt.of(frame.pid());
    }

    /** Returns what follows the control field and any PID. */
    public Message information() {
        return frame.info();
    }
}
