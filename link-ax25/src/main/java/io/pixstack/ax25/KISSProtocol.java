package io.pixstack.ax25;

import io.pixstack.api.BottomLayer;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.file.Pcapng;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;

/**
 * One port of a TNC that speaks KISS, on a serial line or over TCP. It carries bare frames between {@link
 * Participants#NONE}, in order of {@link Priority} and no faster than the radio can send them. Frames that
 * are marked with a {@link io.pixstack.api.ChannelAccess} go first, in the order pushed.
 *
 * <p>A message's feedback hears {@code DEPARTED} when its transmission is estimated to end or, with {@link
 * #ACKMODE}, when the TNC says that it has.
 */
public final class KISSProtocol extends BottomLayer<NoAddress> {
    /** What guards data frames on the line to the TNC. */
    public enum Checksum {
        /** None, until the TNC sends a frame with a good SMACK checksum; then that. */
        AUTO,
        NONE,
        /** A CRC of 16 bits, flagged in the type byte, which leaves ports 0 to 7. */
        SMACK,
        /** G8BPQ's one byte of exclusive or. */
        BPQ
    }

    private static final OptionType<Integer> BYTE = OptionType.integer(0, 255);
    private static final OptionType<String> BYTES = OptionType.TEXT.where(
            "up to 1024 characters from \\x00 to \\xff",
            text -> text.length() <= 1024 && text.chars().allMatch(c -> c <= 0xff));

    public static final Option<String> SERIAL = Option.optional(
            "serial",
            OptionType.TEXT.where(
                    "a serial port, such as /dev/ttyUSB0 or COM3",
                    name -> !name.isBlank() && name.chars().noneMatch(Character::isISOControl)),
            "The TNC's serial port. Give this or tcp.");

    public static final Option<HostPort> TCP =
            Option.optional("tcp", OptionType.HOST_PORT, "The TNC's KISS port on the network. Give this or serial.");

    public static final Option<Integer> SPEED =
            Option.of("speed", OptionType.integer(50, 4_000_000), 9600, "Bits a second on the serial line.");

    public static final Option<Boolean> RTS_CTS =
            Option.of("rts-cts", OptionType.BOOLEAN, false, "Whether the serial line has hardware flow control.");

    public static final Option<String> STARTUP = Option.optional(
            "startup",
            BYTES,
            "What to send first on each connection, such as \"KISS ON\\rRESTART\\r\". Each character is one byte.");

    public static final Option<Duration> STARTUP_DELAY = Option.of(
            "startup-delay",
            OptionType.duration(Duration.ZERO, Duration.ofMinutes(1)),
            Duration.ofSeconds(1),
            "How long the TNC needs after the startup string. If given without one, after the port opens.");
    public static final Option<String> SHUTDOWN = Option.optional(
            "shutdown",
            BYTES,
            "What to send last when the node stops, such as \"\\xc0\\xff\\xc0\", which leaves KISS mode.");
    public static final Option<Checksum> CHECKSUM = Option.of(
            "checksum",
            OptionType.oneOf(Checksum.class),
            Checksum.AUTO,
            "What guards frames on the line. With auto, SMACK is used if the TNC uses it.");

    public static final Option<Long> AIR_RATE = Option.of(
            "air-rate",
            OptionType.BIT_RATE.where("bits a second, from 10 to 1G", rate -> rate >= 10 && rate <= 1_000_000_000),
            1200L,
            "Bits a second on the air. It does not set the modem, but pacing and every timeout above follow from it.");

    public static final Option<Integer> PORT =
            Option.of("port", OptionType.integer(0, 15), 0, "Which of the TNC's radio ports to use.");

    public static final Option<Integer> TXDELAY = Option.of(
            "txdelay", BYTE, 30, "The wait between keying up and sending, in 10 ms. Sent to the TNC only if given.");

    public static final Option<Integer> PERSIST = Option.of(
            "persist",
            BYTE,
            63,
            "The chance of taking an idle slot is (persist + 1) / 256. Sent to the TNC only if given.");

    public static final Option<Integer> SLOTTIME =
            Option.of("slottime", BYTE, 10, "The length of a slot, in 10 ms. Sent to the TNC only if given.");

    public static final Option<Integer> TXTAIL = Option.of(
            "txtail", BYTE, 10, "How long to stay keyed after sending, in 10 ms. Sent to the TNC only if given.");

    public static final Option<Integer> BUFFER = Option.optional(
            "buffer",
            OptionType.integer(128, 65_536),
            "The bytes of frames that the TNC can hold. If left out, 1024 on a serial port and 4096 over TCP.");

    public static final Option<Integer> QUEUE = Option.of(
            "queue", OptionType.integer(1, 4096), 64, "How many frames of each priority may wait for the TNC.");

    public static final Option<Duration> MAX_WAIT = Option.optional(
            "max-wait",
            OptionType.duration(Duration.ofMillis(1), Duration.ofHours(1)),
            "How long a frame may wait for the TNC. If left out, the time of 20 frames of 256 bytes, and at least 10s.");

    public static final Option<Duration> MAX_BURST = Option.of(
            "max-burst",
            OptionType.duration(Duration.ofMillis(100), Duration.ofMinutes(10)),
            Duration.ofSeconds(30),
            "The longest that the transmitter stays keyed, unless one frame alone takes longer.");

    public static final Option<Boolean> ACKMODE = Option.of(
            "ackmode",
            OptionType.BOOLEAN,
            false,
            "Whether to have the TNC say when it has sent each frame. Dire Wolf cannot.");

    /** Dire Wolf cuts a frame that is much longer than this once escaped, and sends it with a good checksum. */
    private static final int LONGEST_FRAME = 2030;

    private final Options options;
    private final KISSLine line;
    private final KISSChecksum checksum;
    private final int port;
    private final int mtu;
    private final TNCTiming timing;
    private final TransmitQueue queue;

    private final TNCPacer pacer;
    private final KISSReceiver receiver;
    private final TNCStartup startup;
    private final Device device;

    private final Counter framesSent;
    private final Counter bytesSent;
    private final Counter framesReceived;
    private final Counter bytesReceived;
    private final Counter connections;
    private final DropReason noTNC;
    private final DropReason tooLong;
    private final DropReason empty;

    /**
     * Makes the layer, which has no carrier until the TNC is reached.
     *
     * @throws BadInputException unless exactly one of {@link #SERIAL} and {@link #TCP} is given
     */
    public KISSProtocol(Context context, Options options) {
        this(context.forLayer("kiss"), options, KISSLine.find(context.forLayer("kiss"), requireOneDevice(options)));
    }

    private KISSProtocol(Context layer, Options own, KISSLine line) {
        super(NoAddress.TYPE, layer, Pcapng.LINKTYPE_AX25);
        this.line = line;
        options = line.appliedTo(own);
        port = options.get(PORT);
        if (port >= KISSChecksum.SMACK_FLAG >> 4 && options.get(CHECKSUM) == Checksum.SMACK) {
            throw options.error(PORT, "SMACK has only the ports 0 to 7; choose one of them, or remove 'checksum'");
        }
        checksum = new KISSChecksum(layer, Checksum.AUTO);
        timing = TNCTiming.of(options);
        int buffer = options.find(BUFFER).orElse(options.has(SERIAL) ? 1024 : 4096);
        mtu = Math.min(buffer, LONGEST_FRAME);
        LinkTiming linkTiming = timing.forLayersAbove();
        Duration longestWait = options.find(MAX_WAIT)
                .orElse(Durations.max(linkTiming.transit(256).multipliedBy(20), Duration.ofSeconds(10)));
        queue = new TransmitQueue(layer, options.get(QUEUE), longestWait);
        AckMode ackMode = new AckMode(layer, options.get(ACKMODE), this::sendAgain);
        TNCBacklog backlog = new TNCBacklog(layer, timing, buffer, maxBurst(options, timing), ackMode);
        pacer = new TNCPacer(layer, timing, queue, backlog, ackMode, this::sendData);
        receiver = new KISSReceiver(layer, options, line, checksum, this::heard, pacer::echo);

        framesSent = layer.counter("frames-sent");
        bytesSent = layer.counter("bytes-sent");
        framesReceived = layer.counter("frames-received");
        bytesReceived = layer.counter("bytes-received");
        connections = layer.counter("connections");
        noTNC = layer.dropReason("no-tnc");
        tooLong = layer.dropReason("too-long");
        empty = layer.dropReason("empty");

        controls()
                .answer(Controls.MTU, () -> mtu)
                .answer(Controls.TIMING, () -> linkTiming)
                .answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.DEPARTURE)
                .answer(Controls.LOAD, backlog::load)
                .answer(Controls.BURST_LIMIT, backlog::burstLimit)
                .answer(Controls.BURST_ROOM, pacer::burstRoom)
                .handle(Controls.CONFIRM_DEPARTURE, pacer::confirm);
        queue.exposeBackPressure(controls(), 2 * timing.ordinaryBurst());

        String name = options.find(SERIAL).orElseGet(() -> options.get(TCP).toString());
        device = openDevice(new DeviceSpec.TNC(name, (int) timing.airRate(), port), this::openRealDevice);
        startup = new TNCStartup(layer, options, timing, device, pacer::start);
        line.join(port);
    }

    @Override
    protected void send(Participants<NoAddress> participants, Message frame) {
        if (!hasCarrier()) {
            noTNC.drop(frame);
        } else if (frame.length() == 0) {
            empty.drop(frame);
        } else if (frame.length() > mtu || KISSFrame.escapedLength(frame) > LONGEST_FRAME) {
            tooLong.drop(frame);
        } else {
            pacer.push(frame);
        }
    }

    @Override
    protected void receive(int peer, Message bytes) {
        receiver.accept(bytes);
    }

    @Override
    protected void onCarrier(boolean up) {
        if (up) {
            connections.increment();
            startup.begin(line.connected());
        } else {
            line.disconnected();
            disconnect();
        }
    }

    @Override
    protected void onDisable() {
        queue.dropAll(disabled());
    }

    @Override
    protected void onClose() {
        String shutdown = line.leave(port);
        if (hasCarrier()) {
            startup.sendText(shutdown);
        }
        disconnect();
    }

    /** The checksum is turned on only here, because a simulated TNC has none. */
    private Device openRealDevice(Context context, Executor stackThread, DeviceListener listener) {
        checksum.setMode(options.get(CHECKSUM));
        return line.open(context, stackThread, listener);
    }

    private void disconnect() {
        startup.cancel();
        pacer.stop();
        queue.dropAll(noTNC);
        receiver.reset();
    }

    private int sendData(Message frame, int tag) {
        framesSent.increment();
        bytesSent.add(frame.length());
        tap().sent(frame);
        Message encoded = checksum.encodeData(port, tag, frame);
        int length = encoded.length();
        device.send(Device.ONLY_PEER, encoded);
        return length;
    }

    private void sendAgain(List<Message> frames) {
        queue.putBack(frames);
        if (!isEnabled()) {
            queue.dropAll(disabled());
        }
    }

    private void heard(Message frame) {
        framesReceived.increment();
        bytesReceived.add(frame.length());
        tap().received(frame);
        pacer.heard(frame);
        passUp(Participants.NONE, frame);
    }

    private static Duration maxBurst(Options options, TNCTiming timing) {
        Duration keying = Duration.ofNanos(timing.keying());
        if (options.get(MAX_BURST).compareTo(keying) <= 0) {
            throw options.error(
                    MAX_BURST,
                    "txdelay and txtail alone keep the transmitter keyed for " + keying.toMillis()
                            + "ms; raise max-burst above that");
        }
        return options.get(MAX_BURST);
    }

    private static Options requireOneDevice(Options options) {
        if (options.has(SERIAL) && options.has(TCP)) {
            throw options.error(TCP, "a TNC is on 'serial' or on 'tcp', not both; remove one");
        }
        if (!options.has(SERIAL) && !options.has(TCP)) {
            throw options.error(
                    SERIAL, "kiss needs to know where the TNC is; add 'serial: /dev/ttyUSB0' or 'tcp: 127.0.0.1:8001'");
        }
        return options;
    }
}
