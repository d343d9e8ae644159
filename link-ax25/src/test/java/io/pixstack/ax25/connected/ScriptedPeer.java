package io.pixstack.ax25.connected;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.Callsign;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * One station on a 1200 bit/s radio, and a peer that the test plays in raw bytes. A frame is written as "c" for a command or
 * "r" for a response, and then the hex of all that follows its addresses.
 */
final class ScriptedPeer implements StreamHandler {
    static final Callsign US = Callsign.parse("N0AAA-1");
    static final Callsign PEER = Callsign.parse("N0BBB");

    /** From the peer, as a command and as a response. */
    static final String COMMAND = "9c6082828240e2" + "9c608484844061";

    private static final String RESPONSE = "9c608282824062" + "9c6084848440e1";
    private static final String OUR_COMMAND = "9c6084848440e0" + "9c608282824063";
    private static final String OUR_RESPONSE = "9c608484844060" + "9c6082828240e3";

    final TestStack test = new TestStack();
    final TestLink<NoAddress> radio = new TestLink<>(NoAddress.TYPE)
            .answer(Controls.TIMING, new LinkTiming(1200, 3, Duration.ofMillis(400), Duration.ofMillis(400), 1))
            .answer(Controls.FEEDBACK, TransmitFeedback.Level.DEPARTURE);
    final AX25Protocol ax25;
    final List<String> events = new ArrayList<>();
    AX25Link link;

    /** Whether frames stay in the TNC, until {@link #letGo}. */
    boolean holdsFrames;

    private final List<Message> held = new ArrayList<>();
    private final List<String> sent = new ArrayList<>();

    ScriptedPeer(Options options) {
        ax25 = new AX25Protocol(test.context(), radio, options.with(AX25Protocol.CALLSIGN, US));
        radio.onPush(push -> {
            sent.add(push.message().toString().replace(OUR_COMMAND, "c ").replace(OUR_RESPONSE, "r "));
            held.add(push.message().copy());
            if (!holdsFrames) {
                letGo();
            }
        });
    }

    ConnectedMode links() {
        return ax25.xControl(ConnectedMode.OF_INTERFACE).orElseThrow();
    }

    ScriptedPeer listen() {
        links().serve(US, accepted -> {
            link = accepted;
            return this;
        });
        return this;
    }

    /** Starts a call, and returns what that sends. */
    List<String> call(Callsign... via) {
        link = links().connect(US, PEER, List.of(via), this);
        return after(Duration.ofSeconds(1));
    }

    /** Plays the peer's frames, and returns what the station sends in the next seconds. */
    List<String> hear(String... frames) {
        for (String frame : frames) {
            String hex = frame.replaceFirst("^c ", COMMAND)
                    .replaceFirst("^r ", RESPONSE)
                    .replace(" ", "");
            radio.inject(Participants.NONE, Message.of(HexFormat.of().parseHex(hex)));
        }
        return after(Duration.ofSeconds(2));
    }

    /** Sends each line in a frame of its own, and returns what leaves while they take the air. */
    List<String> say(String... lines) {
        for (String line : lines) {
            link.send(AX25Link.TEXT, Message.of(line.getBytes(ISO_8859_1)));
        }
        return after(Duration.ofSeconds(2));
    }

    List<String> after(Duration time) {
        test.advance(time);
        List<String> taken = List.copyOf(sent);
        sent.clear();
        return taken;
    }

    /** Waits for the station's next transmission. */
    List<String> next() {
        test.time().advanceUntil(() -> !sent.isEmpty(), Duration.ofHours(1));
        return after(Duration.ofSeconds(1));
    }

    void letGo() {
        held.forEach(frame -> test.context().report(frame, TransmitFeedback.Outcome.DEPARTED));
        held.clear();
    }

    String read() {
        ByteBuffer buffer = ByteBuffer.allocate(1 << 17);
        link.read(buffer);
        return new String(buffer.array(), 0, buffer.position(), ISO_8859_1);
    }

    @Override
    public void opened(ByteStream stream) {
        events.add("opened");
    }

    @Override
    public void readable(ByteStream stream) {}

    @Override
    public void closed(ByteStream stream) {
        events.add("closed");
    }

    @Override
    public void failed(ByteStream stream, StreamException failure) {
        events.add(failure.reason() + ": " + failure.getMessage());
    }
}
