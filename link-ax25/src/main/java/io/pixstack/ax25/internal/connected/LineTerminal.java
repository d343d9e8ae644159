package io.pixstack.ax25.internal.connected;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.plugin.Arguments;
import io.pixstack.api.plugin.Conversation;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.AX25Link;
import io.pixstack.ax25.connected.ConnectedMode;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One run of {@code connect}: joins a console's lines to a link. It asks for a line only when the link has taken the last,
 * and reads the link only when the console has printed what came before, so each side holds the other back.
 */
final class LineTerminal implements StreamHandler {
    /** No usual PACLEN is shorter, so a shorter frame was not cut to fit. */
    private static final int SHORTEST_FULL_FRAME = 60;

    private final Invocation console;
    private final Optional<Conversation> input;
    private final ConnectArguments call;
    private final ReceivedText received;
    private final Timer prompt;
    private final Timer watch;
    private final CompletableFuture<Boolean> result = new CompletableFuture<>();
    private @Nullable AX25Link link;
    private byte[] unsent = {};
    private int longestFrame = SHORTEST_FULL_FRAME;
    private boolean frameWasFull;
    private boolean open;
    private boolean printing;
    private boolean inputEnded;
    private boolean leaving;

    /** Whether the watch is timing the peer's silence, which starts when all is acknowledged. */
    private boolean listening;

    LineTerminal(Context context, Invocation console, Optional<Conversation> input, ConnectArguments call) {
        this.console = console;
        this.input = input;
        this.call = call;
        received = new ReceivedText(console::println);
        prompt = context.timer(this::promptFired);
        watch = context.timer(this::watchFired);
        inputEnded = input.isEmpty();
    }

    /** Starts to call. The result says whether the link opened and ended cleanly. */
    CompletableFuture<Boolean> start(ConnectedMode mode, Callsign local) {
        link = mode.connect(local, call.remote(), call.via(), this);
        var unused = result.whenComplete((clean, interrupted) -> {
            prompt.cancel();
            watch.cancel();
            if (interrupted != null) {
                abandon();
            }
        });
        setBusy(true);
        askForLine();
        return result;
    }

    String peer() {
        return Arguments.label(console, call.remote());
    }

    @Override
    public void opened(ByteStream stream) {
        open = true;
        console.println("*** Connected to " + peer() + (link().crossesMesh() ? " across the mesh" : ""));
        noteActivity();
    }

    @Override
    public void readable(ByteStream stream) {
        if (printing) {
            return;
        }
        int lastFrame = receive();
        if (lastFrame > 0 && !result.isDone()) {
            // The rest of a line that a full frame has cut may have to wait for the next window.
            frameWasFull = lastFrame >= longestFrame;
            prompt.start(frameWasFull ? pauses().nextWindow() : pauses().nextFrame());
            noteActivity();
            input.ifPresent(this::waitForPrinting);
        }
        // The link closes only when its end has been read.
        var unused = link().read(ByteBuffer.allocate(0));
    }

    @Override
    public void writable(ByteStream stream) {
        if (unsent.length > 0 && !result.isDone()) {
            send();
        }
    }

    @Override
    public void closed(ByteStream stream) {
        boolean allSent = unsent.length == 0;
        end(
                allSent,
                (leaving ? "Disconnected from " : "Disconnected by ")
                        + peer()
                        + (allSent ? "" : " before the last line was sent"));
    }

    @Override
    public void failed(ByteStream stream, StreamException failure) {
        end(false, (open ? "Disconnected: " : "Not connected: ") + failure.getMessage());
    }

    private void askForLine() {
        input.ifPresent(lines -> lines.readLine(line -> line.ifPresentOrElse(this::typed, this::endInput)));
    }

    private void typed(String line) {
        unsent = (line + "\r").getBytes(UTF_8);
        send();
    }

    private void send() {
        noteActivity();
        while (unsent.length > 0) {
            int length = Math.min(unsent.length, AX25Link.LONGEST_PACKET);
            if (!link().send(AX25Link.TEXT, Message.of(Arrays.copyOf(unsent, length)))) {
                return;
            }
            unsent = Arrays.copyOfRange(unsent, length, unsent.length);
        }
        askForLine();
    }

    /** Takes all that has arrived, which the link bounds, and returns the length of the last frame or 0. */
    private int receive() {
        int length = 0;
        for (var packet = link().receive(); packet.isPresent(); packet = link().receive()) {
            length = Math.max(1, packet.get().data().length());
            longestFrame = Math.max(longestFrame, length);
            if (!result.isDone()) {
                received.add(packet.get().data().toBytes());
            }
        }
        return length;
    }

    /** The rest of the line may be held up by this end: by its reader, or by its own frames on the channel. */
    private void promptFired() {
        if (printing || (frameWasFull && !listening)) {
            prompt.start(pauses().nextWindow());
        } else {
            received.showUnfinished();
        }
    }

    private void waitForPrinting(Conversation lines) {
        printing = true;
        lines.whenPrinted(() -> {
            printing = false;
            readable(link());
        });
    }

    private void endInput() {
        inputEnded = true;
        boolean person = input.filter(Conversation::isTyped).isPresent();
        if (person && !open) {
            abandon();
            result.complete(false);
        } else if (open && (person || !watch.isRunning())) {
            leave();
        }
    }

    private void noteActivity() {
        setBusy(true);
        if (open && !leaving) {
            listening = link().unacknowledged() == 0 && unsent.length == 0;
            watch.start(listening ? call.timeout().orElseGet(pauses()::silence) : pauses().nextFrame());
        }
    }

    private void watchFired() {
        if (result.isDone()) {
            if (link().unacknowledged() > 0) {
                link().reset();
            }
        } else if (!listening || printing || link().unacknowledged() > 0) {
            noteActivity();
        } else if (inputEnded) {
            leave();
        } else {
            received.showUnfinished();
            setBusy(false);
        }
    }

    private void leave() {
        leaving = true;
        watch.cancel();
        setBusy(true);
        if (link().unacknowledged() > 0) {
            console.println("*** Disconnecting once all is acknowledged; Ctrl-C does not wait");
        }
        link().shutdownOutput();
    }

    /** Ends the link for a console that will not wait. A reset sends DM, so a DISC is given a little time to go instead. */
    private void abandon() {
        received.finish();
        console.println(open ? "*** Disconnected from " + peer() : "*** Stopped calling " + peer());
        if (!open || (leaving && link().unacknowledged() > 0)) {
            link().reset();
        } else {
            link().shutdownOutput();
            watch.start(pauses().silence());
            printing = false;
            readable(link());
        }
    }

    private void end(boolean clean, String why) {
        if (!result.isDone()) {
            receive();
            received.finish();
            console.println("*** " + why);
            result.complete(clean);
        }
    }

    private void setBusy(boolean busy) {
        input.ifPresent(lines -> lines.setBusy(busy));
    }

    private TerminalPauses pauses() {
        return new TerminalPauses(LinkTiming.of(link()));
    }

    private AX25Link link() {
        return requireNonNull(link);
    }
}
