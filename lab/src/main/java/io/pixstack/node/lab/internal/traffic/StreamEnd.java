package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.Control;
import io.pixstack.api.address.Address;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.node.lab.internal.network.LabNode;
import io.pixstack.node.lab.workload.Connection;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One end of a flow's connection. It writes one payload, checks the other, and traces the packets of both. */
final class StreamEnd implements Connection.End, StreamHandler {
    final LabNode node;
    private final StreamRun flow;
    private final Payload sent;
    private final Payload expected;
    private final Runnable whenEnded;
    private final List<Control<?>> settings = new ArrayList<>();
    private LongConsumer arrivals = total -> {};
    private boolean finishing;
    private boolean outputEnded;
    private long retransmissions;

    /** Null until it connects or is accepted, and again once it has ended. */
    private @Nullable ByteStream current;

    StreamEnd(StreamRun flow, LabNode node, Payload sent, Payload expected, Runnable whenEnded) {
        this.flow = flow;
        this.node = node;
        this.sent = sent;
        this.expected = expected;
        this.whenEnded = whenEnded;
    }

    void attach(ByteStream stream) {
        current = stream;
        flow.switchboard.add(this);
        stream.xControl(StreamControls.WATCH_SENT.with(packet -> flow.traced(packet, node)));
        stream.xControl(StreamControls.WATCH_RECEIVED.with(packet -> flow.ledger.arrived(node, packet)));
        settings.forEach(stream::xControl);
    }

    boolean isOpen() {
        return current != null;
    }

    boolean isAt(Address endpoint) {
        return current != null && current.local().equals(endpoint);
    }

    long retransmissions() {
        return current == null
                ? retransmissions
                : current.xControl(StreamControls.RETRANSMISSIONS).orElse(0L);
    }

    /** Ends the output once all has been written. */
    void finish() {
        finishing = true;
        write();
    }

    void reset() {
        ByteStream stream = current;
        if (stream != null) {
            end();
            stream.reset();
        }
    }

    /** Gives up a stream that is gone. */
    void lose(String reason) {
        if (current != null) {
            end();
            flow.failed(node, reason);
        }
    }

    @Override
    public void set(Control<?> setting) {
        if (current == null) {
            settings.add(setting);
        } else {
            current.xControl(setting);
        }
    }

    @Override
    public void send(long bytes) {
        if (bytes < 0) {
            throw new IllegalArgumentException("cannot send " + bytes + " bytes");
        }
        if (!outputEnded) {
            sent.extend(bytes);
            write();
        }
    }

    @Override
    public void onArrival(LongConsumer listener) {
        arrivals = listener;
    }

    @Override
    public void opened(ByteStream stream) {
        write();
    }

    @Override
    public void writable(ByteStream stream) {
        write();
    }

    @Override
    public void readable(ByteStream stream) {
        ByteBuffer buffer = flow.switchboard.scratch;
        while (current != null) {
            int count = stream.read(buffer.clear());
            if (count == 0) {
                return;
            }
            if (count == ByteStream.END) {
                inputEnded();
                return;
            }
            if (expected.check(buffer.flip())) {
                flow.arrived(count);
                arrivals.accept(expected.checked());
            } else {
                refuse("what arrived after " + expected.checked() + " bytes is not what was sent");
            }
        }
    }

    @Override
    public void closed(ByteStream stream) {
        if (current != null) {
            end();
        }
    }

    @Override
    public void failed(ByteStream stream, StreamException failure) {
        lose(String.valueOf(failure.getMessage()));
    }

    private void write() {
        ByteStream stream = current;
        if (stream != null && !outputEnded && sent.writeTo(stream) && finishing) {
            outputEnded = true;
            stream.shutdownOutput();
        }
    }

    private void inputEnded() {
        if (expected.isAllChecked()) {
            finish();
        } else {
            refuse("the stream ended early, after " + expected.checked() + " bytes");
        }
    }

    private void refuse(String reason) {
        reset();
        flow.failed(node, reason);
    }

    private void end() {
        retransmissions = retransmissions();
        current = null;
        sent.release();
        flow.switchboard.remove(this);
        whenEnded.run();
    }
}
