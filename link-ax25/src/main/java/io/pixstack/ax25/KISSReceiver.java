package io.pixstack.ax25;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.config.Options;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** Turns a TNC's bytes into the data frames and ACKMODE echoes of one port, and counts whatever else they hold. */
final class KISSReceiver {
    private final Options options;
    private final int port;
    private final KISSLine line;
    private final KISSChecksum checksum;
    private final KISSDeframer deframer;
    private final Consumer<Message> frames;
    private final IntConsumer echoes;
    private final DropReason empty;
    private final DropReason otherPort;
    private final DropReason notData;
    private final DropReason badChecksum;

    KISSReceiver(
            Context context,
            Options options,
            KISSLine line,
            KISSChecksum checksum,
            Consumer<Message> frames,
            IntConsumer echoes) {
        this.options = options;
        this.line = line;
        this.checksum = checksum;
        this.frames = frames;
        this.echoes = echoes;
        port = options.get(KISSProtocol.PORT);
        deframer = new KISSDeframer(context, this::check);
        empty = context.dropReason("empty");
        otherPort = context.dropReason("other-port");
        notData = context.dropReason("not-data");
        badChecksum = context.dropReason("bad-checksum");
    }

    void accept(Message bytes) {
        deframer.accept(bytes);
    }

    /** Forgets the connection that has ended. */
    void reset() {
        deframer.reset();
        checksum.reset();
    }

    private void check(int type, Message frame) {
        // SMACK's flag is the port's high bit. If an interface uses that port, the bit means the port.
        boolean plainPort = type >= KISSChecksum.SMACK_FLAG
                && line.serves(type >> 4)
                && options.get(KISSProtocol.CHECKSUM) != KISSProtocol.Checksum.BPQ;
        boolean mayHaveChecksum = (type & 0x0f) == KISSFrame.DATA && !plainPort;
        switch (mayHaveChecksum ? checksum.check(type, frame) : KISSChecksum.Verdict.GOOD) {
            case GOOD -> dispatch(type, frame);
            case GOOD_SMACK -> dispatch(type & ~KISSChecksum.SMACK_FLAG, frame);
            case BAD -> badChecksum.count();
        }
    }

    private void dispatch(int type, Message frame) {
        int command = type & 0x0f;
        boolean isOwn = type >> 4 == port;
        if (!isOwn && line.serves(type >> 4) && (command == KISSFrame.DATA || command == KISSFrame.ACKMODE)) {
            // The interface on that port gets the same bytes, so this is no drop.
            return;
        }
        boolean isEcho = command == KISSFrame.ACKMODE && options.get(KISSProtocol.ACKMODE);
        if (command != KISSFrame.DATA && !isEcho) {
            notData.count();
        } else if (!isOwn) {
            otherPort.count();
        } else if (isEcho) {
            echoes.accept(KISSFrame.echoedTag(frame));
        } else if (frame.length() == 0) {
            empty.count();
        } else {
            frames.accept(frame);
        }
    }
}
