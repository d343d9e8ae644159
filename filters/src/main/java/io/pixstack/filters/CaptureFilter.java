package io.pixstack.filters;

import io.pixstack.api.Context;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.file.Pcapng;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;

/** Writes what passes to a pcapng file or a named pipe: {@code new CaptureFilter(context, link, options).over(link)}. */
public final class CaptureFilter implements Filter {
    public static final Option<Path> FILE =
            Option.required("file", OptionType.PATH, "The file to add to, or a named pipe for Wireshark.");
    public static final Option<Integer> MAX_MEGABYTES = Option.of(
            "max-megabytes",
            OptionType.integer(1, 1_000_000),
            100,
            "The size at which the file becomes FILE.1, and a new one starts.");

    private final Context context;
    private final CaptureFraming framing;
    private final Device file;

    /**
     * Opens the file. In a lab nothing is written.
     *
     * @throws DeviceException if the file cannot be written, or holds something else
     */
    public CaptureFilter(Context context, Protocol<?> below, Options options) {
        this.context = context.forLayer("capture");
        framing = new CaptureFraming(below);
        Path path = options.get(FILE);
        byte[] heading = Message.of(Pcapng.section())
                .append(Pcapng.describe(context.scope().interfaceName(), framing.linkType()))
                .toBytes();
        file = this.context.openDevice(
                new DeviceSpec.Host(path.toString()),
                (scope, thread, listener) ->
                        CaptureFile.open(scope, path, heading, 1_000_000L * options.get(MAX_MEGABYTES)),
                new DeviceListener() {
                    @Override
                    public void received(int peer, Message frame) {}

                    @Override
                    public void carrierChanged(boolean up) {}
                });
    }

    @Override
    public void down(Participants<?> ends, Message message, Consumer<Message> next) {
        write(framing.frame(ends, true, message.finishChecksum()));
        down(message, next);
    }

    @Override
    public void down(Message message, Consumer<Message> next) {
        next.accept(message);
    }

    @Override
    public void up(Participants<?> ends, Message message, Consumer<Message> next) {
        write(framing.frame(ends, false, message));
        up(message, next);
    }

    @Override
    public void up(Message message, Consumer<Message> next) {
        next.accept(message);
    }

    @Override
    public void close() {
        file.close();
    }

    private void write(Message frame) {
        file.send(
                Device.ONLY_PEER,
                Message.of(Pcapng.packet(0, ChronoUnit.NANOS.between(Instant.EPOCH, context.wallClock()), frame)));
    }
}
