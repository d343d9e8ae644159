package io.pixstack.arq.internal.wire;

import io.pixstack.api.Message;
import io.pixstack.arq.internal.wire.Frame.Ack;
import io.pixstack.arq.internal.wire.Frame.BriefAck;
import io.pixstack.arq.internal.wire.Frame.Fragment;
import io.pixstack.arq.internal.wire.Frame.Opening;
import io.pixstack.arq.internal.wire.Frame.Order;
import java.time.Duration;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The bytes of a {@link Frame}. */
public final class FrameFormat {
    /** The flags and the remaining time. */
    public static final int FIXED = 2;

    public static final int SEQUENCE = 2;
    public static final int OPENING = 5;

    private static final int ACK = 5;
    private static final int BRIEF_ACK = 3;

    private static final int HAS_POLL = 0x80;
    private static final int HAS_MORE = 0x40;
    private static final int HAS_ACK = 0x20;
    private static final int HAS_BRIEF_ACK = 0x10;
    private static final int HAS_OPENING = 0x08;

    private static final int OPEN_CALL = HAS_OPENING;
    private static final int KIND = 0x07;
    private static final int PROBE = 0x01;
    private static final int HAS_CONTENTION = 0x02;
    private static final int DATA = 0x04;
    private static final int FIRST = 0x02;
    private static final int LAST = 0x01;

    private static final int ORDER_SHIFT = 6;
    private static final int BITMAP_LENGTH = 0x3f;
    private static final int FULL_CREDIT = 0x80;
    private static final int WANTS_CALLS = 0x80;

    private FrameFormat() {}

    /** Returns null if the bytes are malformed. A fragment's data is what is left of the message. */
    public static @Nullable Frame read(Message in) {
        if (in.length() < FIXED) {
            return null;
        }
        int flags = in.getU8(0);
        Duration remaining = TimeCode.read(in.getU8(1));
        in.pop(FIXED);
        if (flags == OPEN_CALL) {
            return Frame.openCall(remaining);
        }
        int contention = 0;
        if ((flags & (DATA | HAS_CONTENTION)) == HAS_CONTENTION) {
            if (in.length() == 0 || in.getU8(0) == 0) {
                return null;
            }
            contention = in.getU8(0);
            in.pop(1);
            flags &= ~HAS_CONTENTION;
        }
        Ack ack = null;
        if ((flags & HAS_ACK) != 0) {
            ack = readAck(in);
            if (ack == null) {
                return null;
            }
        }
        BriefAck brief = null;
        if ((flags & HAS_BRIEF_ACK) != 0) {
            if (in.length() < BRIEF_ACK) {
                return null;
            }
            brief = new BriefAck(in.getU16(0), in.getU8(2) & ~FULL_CREDIT, (in.getU8(2) & FULL_CREDIT) != 0);
            in.pop(BRIEF_ACK);
        }
        Fragment fragment = null;
        if ((flags & (KIND | HAS_OPENING)) != 0) {
            fragment = readFragment(flags, in);
            if (fragment == null) {
                return null;
            }
        }
        return new Frame(
                (flags & HAS_POLL) != 0,
                (flags & HAS_MORE) != 0,
                remaining,
                ack,
                brief,
                fragment,
                contention & ~WANTS_CALLS,
                (contention & WANTS_CALLS) != 0);
    }

    /** Returns a new message, which keeps the priority and trace of the fragment's data. */
    public static Message write(Frame frame) {
        Fragment fragment = frame.fragment();
        Message data = fragment == null ? null : fragment.data();
        Message out = data == null ? Message.allocate(0) : data.copy();
        int flags = (frame.poll() ? HAS_POLL : 0) | (frame.more() ? HAS_MORE : 0) | (frame.listens() ? OPEN_CALL : 0);
        if (fragment != null) {
            Opening opening = fragment.opening();
            if (opening != null) {
                flags |= HAS_OPENING;
                out.push(OPENING).setInt(0, opening.session()).setU8(4, TimeCode.atLeast(opening.age()));
            }
            flags |= data == null ? PROBE : DATA | (fragment.first() ? FIRST : 0) | (fragment.last() ? LAST : 0);
            out.push(SEQUENCE).setU16(0, fragment.sequence());
        }
        BriefAck brief = frame.briefAck();
        if (brief != null) {
            flags |= HAS_BRIEF_ACK;
            out.push(BRIEF_ACK)
                    .setU16(0, brief.next())
                    .setU8(2, brief.addressHash() | (brief.fullCredit() ? FULL_CREDIT : 0));
        }
        Ack ack = frame.ack();
        if (ack != null) {
            flags |= HAS_ACK;
            byte[] bitmap = ack.later().toByteArray();
            out.push(ACK + bitmap.length)
                    .setU16(0, ack.next())
                    .setU8(2, ack.credit())
                    .setU8(3, ack.order() == Order.RESET ? TimeCode.atMost(ack.time()) : TimeCode.atLeast(ack.time()))
                    .setU8(4, (code(ack.order()) << ORDER_SHIFT) | bitmap.length)
                    .setBytes(ACK, bitmap);
        }
        if (frame.tellsOfContention()) {
            flags |= HAS_CONTENTION;
            out.push(1)
                    .setU8(0, Math.min(frame.contention(), WANTS_CALLS - 1) | (frame.wantsCalls() ? WANTS_CALLS : 0));
        }
        return out.push(FIXED).setU8(0, flags).setU8(1, TimeCode.atLeast(frame.remaining()));
    }

    public static int length(Frame frame) {
        Ack ack = frame.ack();
        Fragment fragment = frame.fragment();
        int length = FIXED
                + (frame.tellsOfContention() ? 1 : 0)
                + (ack == null ? 0 : ACK + (ack.later().length() + 7) / 8)
                + (frame.briefAck() == null ? 0 : BRIEF_ACK);
        if (fragment == null) {
            return length;
        }
        Message data = fragment.data();
        return length + SEQUENCE + (fragment.opening() == null ? 0 : OPENING) + (data == null ? 0 : data.length());
    }

    /** Returns the seven bits by which a brief acknowledgement names a station. */
    public static int addressHash(byte[] address) {
        int hash = 0;
        for (byte octet : address) {
            hash = (hash * 31 + (octet & 0xff)) % 127;
        }
        return hash;
    }

    private static @Nullable Ack readAck(Message in) {
        if (in.length() < ACK) {
            return null;
        }
        int bitmapLength = in.getU8(4) & BITMAP_LENGTH;
        if (bitmapLength > Frame.WINDOW / 8 || in.length() < ACK + bitmapLength) {
            return null;
        }
        Ack ack = new Ack(
                in.getU16(0),
                BitSet.valueOf(in.getBytes(ACK, bitmapLength)),
                in.getU8(2),
                order(in.getU8(4) >> ORDER_SHIFT),
                TimeCode.read(in.getU8(3)));
        in.pop(ACK + bitmapLength);
        return ack;
    }

    private static @Nullable Fragment readFragment(int flags, Message in) {
        boolean probe = (flags & KIND) == PROBE;
        boolean opens = (flags & HAS_OPENING) != 0;
        int header = SEQUENCE + (opens ? OPENING : 0);
        if (probe ? in.length() < header : (flags & DATA) == 0 || in.length() <= header) {
            return null;
        }
        int sequence = in.getU16(0);
        Opening opening = opens ? new Opening(in.getInt(SEQUENCE), TimeCode.read(in.getU8(SEQUENCE + 4))) : null;
        return probe
                ? new Fragment(sequence, false, false, opening, null)
                : new Fragment(sequence, (flags & FIRST) != 0, (flags & LAST) != 0, opening, in.pop(header));
    }

    private static int code(Order order) {
        return switch (order) {
            case WAIT -> 0;
            case INVITE -> 1;
            case INVITE_AGAIN -> 2;
            case RESET -> 3;
        };
    }

    private static Order order(int code) {
        return switch (code) {
            case 0 -> Order.WAIT;
            case 1 -> Order.INVITE;
            case 2 -> Order.INVITE_AGAIN;
            default -> Order.RESET;
        };
    }
}
