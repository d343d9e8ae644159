package io.pixstack.ax25;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import java.nio.charset.StandardCharsets;

/**
 * Prepares a TNC on each connection: sends the startup string, waits, and sets the parameters that the options give.
 */
final class TNCStartup {
    private final Options options;
    private final TNCTiming timing;
    private final Device tnc;
    private final Runnable ready;
    private final Timer delay;

    /** {@code ready} runs each time that the TNC can start to take frames. */
    TNCStartup(Context context, Options options, TNCTiming timing, Device tnc, Runnable ready) {
        this.options = options;
        this.timing = timing;
        this.tnc = tnc;
        this.ready = ready;
        delay = context.timer(this::configure);
    }

    /** Starts with {@code text}, which is empty if another port of the line has sent the startup string. */
    void begin(String text) {
        sendText(text);
        int length = options.find(KISSProtocol.STARTUP).orElse("").length();
        if (length > 0 || options.has(KISSProtocol.STARTUP_DELAY)) {
            delay.start(options.get(KISSProtocol.STARTUP_DELAY).plusNanos(timing.onLine(length)));
        } else {
            configure();
        }
    }

    void cancel() {
        delay.cancel();
    }

    /** Sends a string outside any frame, with a byte for each character. */
    void sendText(String text) {
        if (!text.isEmpty()) {
            tnc.send(Device.ONLY_PEER, Message.of(text.getBytes(StandardCharsets.ISO_8859_1)));
        }
    }

    private void configure() {
        sendParameter(KISSFrame.TXDELAY, KISSProtocol.TXDELAY);
        sendParameter(KISSFrame.PERSIST, KISSProtocol.PERSIST);
        sendParameter(KISSFrame.SLOTTIME, KISSProtocol.SLOTTIME);
        sendParameter(KISSFrame.TXTAIL, KISSProtocol.TXTAIL);
        ready.run();
    }

    private void sendParameter(int command, Option<Integer> option) {
        if (options.has(option)) {
            Message value = Message.allocate(1).setU8(0, options.get(option));
            tnc.send(Device.ONLY_PEER, KISSFrame.encode(options.get(KISSProtocol.PORT), command, value));
        }
    }
}
