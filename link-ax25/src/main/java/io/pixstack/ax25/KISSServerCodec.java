package io.pixstack.ax25;

import io.pixstack.api.Context;
import io.pixstack.api.Message;

/**
 * KISS from the TNC's side, for one host. It counts the drops {@code noise}, {@code bad-escape}, {@code oversized} and
 * {@code truncated} in its context.
 */
public final class KISSServerCodec {
    /** The byte that ends a frame. */
    public static final int FEND = KISSFrame.FEND;

    /** The command that carries a frame. */
    public static final int DATA = KISSFrame.DATA;

    /** The command that carries a tag of two bytes and a frame. The tag goes back once the frame is sent. */
    public static final int ACKMODE = KISSFrame.ACKMODE;

    /** Takes what the host sends. */
    public interface Listener {
        /** Takes a frame, which it may keep. A good SMACK or FlexNet check on port 0 has been removed. */
        void frame(int port, int command, Message contents);

        /** Learns of a frame that was too long or wrongly escaped. */
        void fault();
    }

    private final KISSDeframer deframer;

    public KISSServerCodec(Context context, Listener listener) {
        deframer = new KISSDeframer(context, new KISSDeframer.Listener() {
            @Override
            public void frame(int type, Message contents) {
                if (isChecked(type, contents)) {
                    listener.frame(0, DATA, contents.truncate(contents.length() - KISSChecksum.CRC_LENGTH));
                } else {
                    listener.frame(type >> 4, type & 0x0f, contents);
                }
            }

            @Override
            public void fault() {
                listener.fault();
            }
        });
    }

    /** Returns a whole frame for the host, on port 0. */
    public static Message encode(int command, Message contents) {
        return KISSFrame.encode(0, command, contents);
    }

    /** Reads more of the host's bytes, however they are split. */
    public void accept(Message bytes) {
        deframer.accept(bytes);
    }

    /** Counts any frame in progress as cut short. */
    public void end() {
        deframer.reset();
    }

    /** Linux tries SMACK on its first frame and FlexNet on its second. Plain answers make it settle on neither. */
    private static boolean isChecked(int type, Message contents) {
        return contents.length() >= KISSChecksum.CRC_LENGTH
                && ((type == KISSChecksum.SMACK_FLAG && KISSChecksum.crc(type, contents) == 0)
                        || (type == KISSChecksum.FLEXNET_FLAG && KISSChecksum.endsInFlexNetCRC(type, contents)));
    }
}
