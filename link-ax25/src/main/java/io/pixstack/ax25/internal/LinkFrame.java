package io.pixstack.ax25.internal;

import io.pixstack.api.Message;
import io.pixstack.ax25.FrameKind;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An AX.25 frame without its addresses (sections 4.2 and 4.3).
 *
 * @param ns N(S), in an I frame
 * @param nr N(R), in a numbered frame
 * @param pid or {@link AX25Header#NO_PID}
 */
public record LinkFrame(FrameKind kind, boolean command, boolean pollFinal, int ns, int nr, int pid, Message info) {
    public static final int BASIC = 8;
    public static final int EXTENDED = 128;

    private static final int POLL_FINAL = 0x10;
    private static final List<FrameKind> SUPERVISORY =
            List.of(FrameKind.RR, FrameKind.RNR, FrameKind.REJ, FrameKind.SREJ);
    private static final Map<FrameKind, Integer> UNNUMBERED = Map.of(
            FrameKind.UI, 0x03,
            FrameKind.DM, 0x0f,
            FrameKind.SABM, 0x2f,
            FrameKind.DISC, 0x43,
            FrameKind.UA, 0x63,
            FrameKind.SABME, 0x6f,
            FrameKind.FRMR, 0x87,
            FrameKind.XID, 0xaf,
            FrameKind.TEST, 0xe3);

    /** Returns an unnumbered command, which asks for an answer. */
    public static LinkFrame command(FrameKind kind) {
        return new LinkFrame(kind, true, true, 0, 0, AX25Header.NO_PID, Message.allocate(0));
    }

    public static LinkFrame response(FrameKind kind, boolean isFinal) {
        return new LinkFrame(kind, false, isFinal, 0, 0, AX25Header.NO_PID, Message.allocate(0));
    }

    public static LinkFrame supervisory(FrameKind kind, boolean command, boolean pollFinal, int nr) {
        return new LinkFrame(kind, command, pollFinal, 0, nr, AX25Header.NO_PID, Message.allocate(0));
    }

    /** Returns the kind of a frame from the first byte of its control field, which tells it under either modulus. */
    public static FrameKind kindOf(int control) {
        if ((control & 1) == 0) {
            return FrameKind.I;
        }
        if ((control & 3) == 1) {
            return SUPERVISORY.get((control >> 2) & 3);
        }
        for (Map.Entry<FrameKind, Integer> each : UNNUMBERED.entrySet()) {
            if (each.getValue() == (control & ~POLL_FINAL)) {
                return each.getKey();
            }
        }
        return FrameKind.UNKNOWN;
    }

    /** Reads what follows the addresses in a whole frame, as a view. Returns null if it is cut short. */
    public static @Nullable LinkFrame read(AX25Header header, Message whole, int modulus) {
        int control = header.control();
        FrameKind kind = kindOf(control);
        boolean extended = kind.isNumbered() && modulus == EXTENDED;
        boolean hasPID = kind == FrameKind.I || kind == FrameKind.UI;
        int at = header.addressLength();
        int end = at + (extended ? 2 : 1) + (hasPID ? 1 : 0);
        if (whole.length() < end) {
            return null;
        }
        int ns = kind == FrameKind.I ? (control >> 1) % modulus : 0;
        int nr = extended ? whole.getU8(at + 1) >> 1 : control >> 5;
        // Stations older than 2.0 mark no frame as a command or as a response (section 6.1.2).
        boolean command = AX25Header.isCommand(whole)
                .orElse(!kind.isSupervisory()
                        && kind != FrameKind.UA
                        && kind != FrameKind.DM
                        && kind != FrameKind.FRMR);
        return new LinkFrame(
                kind,
                command,
                extended ? (whole.getU8(at + 1) & 1) != 0 : (control & POLL_FINAL) != 0,
                ns,
                kind.isNumbered() ? nr : 0,
                hasPID ? whole.getU8(end - 1) : AX25Header.NO_PID,
                whole.view().pop(end));
    }

    /** Returns the whole frame, with the marks of its information. */
    public Message write(Addresses addresses, int modulus) {
        Message frame = info.copy();
        if (pid != AX25Header.NO_PID) {
            frame.push(1).setU8(0, pid);
        }
        int flag = pollFinal ? POLL_FINAL : 0;
        int first = kind == FrameKind.I ? ns << 1 : SUPERVISORY.indexOf(kind) << 2 | 1;
        if (!kind.isNumbered()) {
            frame.push(1).setU8(0, UNNUMBERED.getOrDefault(kind, 0xff) | flag);
        } else if (modulus == EXTENDED) {
            frame.push(2).setU8(0, first).setU8(1, nr << 1 | (pollFinal ? 1 : 0));
        } else {
            frame.push(1).setU8(0, nr << 5 | flag | first);
        }
        return addresses.pushOnto(frame, command);
    }

    public LinkFrame withInfo(Message replacement) {
        return new LinkFrame(kind, command, pollFinal, ns, nr, pid, replacement);
    }

    public boolean isPoll() {
        return command && pollFinal;
    }

    public boolean isFinal() {
        return !command && pollFinal;
    }
}
