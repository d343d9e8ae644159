package io.pixstack.tncserver;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.ax25.AX25Frame;
import io.pixstack.ax25.KISSServerCodec;
import io.pixstack.tncserver.ClientSocket.Fault;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One program on the KISS server. */
final class KISSClient implements Client, KISSServerCodec.Listener {
    static final int MOST_MALFORMED_IN_A_ROW = 8;

    private static final int TAG_LENGTH = 2;
    private static final int SET_HARDWARE = 6;
    private static final int POLL = 14;
    private static final int RETURN = 15;

    private final ClientSocket socket;
    private final RadioPort port;
    private final KISSServerCodec codec;
    private final AX25Frame.Reader reader = new AX25Frame.Reader();
    private final FrameQueue output;
    private final ChannelShare share;
    private final DropReason command;
    private final DropReason otherPort;
    private final DropReason malformed;
    private @Nullable KISSPreamble preamble = new KISSPreamble();
    private boolean insideFrame;
    private boolean ended;
    private int malformedInARow;
    private long framesFrom;
    private long framesTo;

    KISSClient(Context context, ClientSocket socket, RadioPort port) {
        this.socket = socket;
        this.port = port;
        codec = new KISSServerCodec(context, this);
        output = new FrameQueue(context.dropReason("slow-client"));
        command = context.dropReason("command");
        otherPort = context.dropReason("other-port");
        malformed = context.dropReason("malformed");
        share = new ChannelShare(port.channel(), this::monitor, socket::wake);
    }

    @Override
    public boolean hasRoom() {
        return share.held() == 0;
    }

    @Override
    public void take(ByteBuffer input) {
        int start = input.position();
        int value;
        do {
            value = input.get() & 0xff;
            if (value == KISSServerCodec.FEND) {
                preamble = null;
            } else if (preamble != null && !preamble.allows(value)) {
                socket.drop(Fault.JUNK, "it does not speak KISS");
                return;
            }
        } while (value != KISSServerCodec.FEND && input.hasRemaining());
        // A program that only listens may send its commands for a TNC, and then nothing.
        insideFrame = value != KISSServerCodec.FEND && preamble == null;
        byte[] bytes = new byte[input.position() - start];
        input.get(start, bytes);
        codec.accept(Message.of(bytes));
    }

    @Override
    public boolean isInsideFrame() {
        return insideFrame;
    }

    @Override
    public void frame(int kissPort, int kind, Message contents) {
        if (kind == KISSServerCodec.DATA || kind == KISSServerCodec.ACKMODE) {
            data(kissPort, kind == KISSServerCodec.ACKMODE, contents);
        } else if (kind <= SET_HARDWARE || kind == POLL || kind == RETURN) {
            command.count();
        } else {
            countMalformed();
        }
    }

    @Override
    public void fault() {
        socket.drop(Fault.JUNK, "it sent a frame that is too long or wrongly escaped");
    }

    @Override
    public @Nullable ByteBuffer nextOutput() {
        ByteBuffer frame = output.poll();
        if (frame != null) {
            framesTo++;
        }
        return frame;
    }

    @Override
    public boolean isHeldUp() {
        return false;
    }

    @Override
    public void end() {
        ended = true;
        codec.end();
        share.close();
    }

    @Override
    public boolean hasFramesWaiting() {
        return share.waiting() > 0;
    }

    @Override
    public List<Object> row() {
        return List.of(socket.name(), port.name(), framesFrom, framesTo, share.waiting());
    }

    private void data(int kissPort, boolean tagged, Message contents) {
        int start = tagged ? TAG_LENGTH : 0;
        Message frame = contents.length() > start ? contents.copy(start, contents.length() - start) : null;
        if (frame == null || reader.read(frame.view()).isEmpty()) {
            countMalformed();
            return;
        }
        malformedInARow = 0;
        if (kissPort != 0) {
            otherPort.count();
            return;
        }
        framesFrom++;
        share.send(tagged ? frame.setFeedback(echo(contents.copy(0, TAG_LENGTH))) : frame);
    }

    /** The echo says that the frame was transmitted, so a dropped frame has none. */
    private TransmitFeedback echo(Message tag) {
        return outcome -> {
            if (outcome != TransmitFeedback.Outcome.DROPPED) {
                toProgram(KISSServerCodec.ACKMODE, tag);
            }
        };
    }

    private void countMalformed() {
        malformed.count();
        if (++malformedInARow == MOST_MALFORMED_IN_A_ROW) {
            socket.drop(Fault.JUNK, "it sent " + MOST_MALFORMED_IN_A_ROW + " malformed frames in a row");
        }
    }

    /** A TNC does not hear itself, and a program that heard its own frames would take them for repeats. */
    private void monitor(Message frame, boolean sent) {
        if (!sent) {
            toProgram(KISSServerCodec.DATA, frame);
        }
    }

    private void toProgram(int kind, Message contents) {
        if (!ended) {
            output.add(ByteBuffer.wrap(KISSServerCodec.encode(kind, contents).toBytes()));
            socket.wake();
        }
    }
}
