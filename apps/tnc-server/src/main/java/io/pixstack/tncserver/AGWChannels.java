package io.pixstack.tncserver;

import static io.pixstack.tncserver.Refusal.Reason.MALFORMED;

import io.pixstack.api.Message;
import io.pixstack.ax25.AX25Frame;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.connected.AX25Link;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one AGW client does outside links: its UI and raw frames, and its monitoring. */
final class AGWChannels {
    /** So many frames may wait for a full channel before the client's other requests wait too. */
    static final int MOST_HELD = 16;

    /** The port's byte, the longest header, and the most information that modems pass. */
    private static final int LONGEST_FRAME = 1 + 73 + 2048;

    private final AGWClient.Shared shared;
    private final Registrations.Owner owner;
    private final Runnable onChange;
    private final List<ChannelShare> shares = new ArrayList<>();
    private final List<AX25Frame.Reader> readers = new ArrayList<>();
    private final FrameQueue monitored;
    private boolean showsText;
    private boolean showsRaw;

    AGWChannels(AGWClient.Shared shared, Registrations.Owner owner, Runnable onChange) {
        this.shared = shared;
        this.owner = owner;
        this.onChange = onChange;
        monitored = new FrameQueue(shared.context().dropReason("slow-client"));
        for (RadioPort port : shared.ports()) {
            int number = shares.size();
            readers.add(new AX25Frame.Reader());
            shares.add(new ChannelShare(port.channel(), (frame, sent) -> monitor(number, frame, sent), onChange));
        }
    }

    /** QtTermTCP sends BPQ's monitor settings as data, and again at each change, which must not turn monitoring off. */
    void toggleText(AGWFrame request) {
        showsText = request.data().hasRemaining() || !showsText;
    }

    void toggleRaw() {
        showsRaw = !showsRaw;
    }

    /** Any callsign may be the source, since a beacon and a mail client often share one. */
    void sendUI(int port, AGWFrame request) throws Refusal {
        List<Callsign> via = request.kind() == 'V' ? AGWCalls.takePath(request.data()) : List.of();
        int pid = request.pid() == 0 ? AX25Link.TEXT : request.pid();
        Message frame = AX25Frame.ui(
                AGWCalls.parse(request.to()), AGWCalls.parse(request.from()), via, pid, rest(request.data()));
        shares.get(port).send(frame);
    }

    /** The first byte repeats the port. Clients often leave it 0, so the header's is used. */
    void sendRaw(int port, AGWFrame request) throws Refusal {
        Message bytes = rest(request.data());
        bytes.pop(Math.min(1, bytes.length()));
        AX25Frame frame = readers.get(port)
                .read(bytes.view())
                .orElseThrow(() -> new Refusal(MALFORMED, "its frame is not AX.25"));
        if (frame.kind() != FrameKind.UI) {
            shared.registrations().requireNotAnothers(owner, frame.source());
        }
        shares.get(port).send(bytes);
    }

    boolean hasRoom() {
        return shares.stream().mapToInt(ChannelShare::held).sum() < MOST_HELD;
    }

    boolean hasFramesWaiting() {
        return shares.stream().anyMatch(share -> share.waiting() > 0);
    }

    int waiting(int port) {
        return shares.get(port).waiting();
    }

    @Nullable
    ByteBuffer nextMonitored() {
        return monitored.poll();
    }

    String monitoring() {
        return ((showsText ? "text " : "") + (showsRaw ? "raw" : "")).strip();
    }

    void close() {
        showsText = false;
        showsRaw = false;
        shares.forEach(ChannelShare::close);
    }

    private void monitor(int port, Message bytes, boolean sent) {
        if (!showsText && !showsRaw) {
            return;
        }
        readers.get(port).read(bytes.view()).ifPresent(frame -> {
            if (showsRaw && !sent) {
                monitored.add(MonitorFormat.raw(port, frame, bytes).encode());
            }
            if (showsText) {
                monitored.add(
                        MonitorFormat.text(port, frame, sent, shared.context().wallClock())
                                .encode());
            }
            onChange.run();
        });
    }

    private static Message rest(ByteBuffer data) throws Refusal {
        if (data.remaining() > LONGEST_FRAME) {
            throw new Refusal(MALFORMED, "its frame of " + data.remaining() + " bytes is too long for any TNC");
        }
        byte[] bytes = new byte[data.remaining()];
        data.get(bytes);
        return Message.of(bytes);
    }
}
