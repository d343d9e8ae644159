package io.pixstack.ax25;

import io.pixstack.api.Message;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.LinkFrame;
import io.pixstack.ax25.internal.OverheardLinks;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** A frame of any kind, as a monitor sees it. It is a view, and good only while its bytes are borrowed. */
public final class AX25Frame {
    /** Reads the frames of one channel. A frame does not name its modulus, so this remembers how each link was opened. */
    public static final class Reader {
        private final OverheardLinks links = new OverheardLinks();

        /** Returns the frame, or empty if it is malformed or cut short. */
        public Optional<AX25Frame> read(Message bytes) {
            if (AX25Header.check(bytes) != AX25Header.Form.GOOD) {
                return Optional.empty();
            }
            AX25Header header = AX25Header.read(bytes);
            return Optional.ofNullable(links.read(header, bytes)).map(frame -> new AX25Frame(header, frame));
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
        return AX25Header.ui(destination, source, AX25Header.Digipeater.via(via), pid)
                .pushOnto(information.copy());
    }

    public Callsign destination() {
        return header.destination();
    }

    public Callsign source() {
        return header.source();
    }

    public List<Callsign> digipeaters() {
        return header.digipeaters();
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
