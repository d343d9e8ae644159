package io.pixstack.ax25;

import io.pixstack.api.Context;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.ax25.internal.GatheringDevice;
import io.pixstack.ax25.internal.SerialDevice;
import io.pixstack.ax25.internal.SerialSettings;
import io.pixstack.ax25.internal.SharedDevice;
import io.pixstack.ax25.internal.TCPDevice;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;

/** The line to one TNC, which the interfaces on its ports share. Its options are those of the first to name it. */
final class KISSLine {
    private static final List<Option<?>> OWN_OPTIONS = List.of(
            KISSProtocol.SPEED,
            KISSProtocol.RTS_CTS,
            KISSProtocol.STARTUP,
            KISSProtocol.STARTUP_DELAY,
            KISSProtocol.SHUTDOWN,
            KISSProtocol.CHECKSUM);

    /** A stack's lines. */
    private static final class OpenLines {
        final List<KISSLine> lines = new ArrayList<>();
    }

    private final OpenLines all;
    private final String place;
    private final String owner;
    private final Options options;
    private final List<Integer> ports = new ArrayList<>();
    private final SharedDevice shared = new SharedDevice();
    private boolean started;

    /** A serial line may be too busy for one more write, so its driver has the shutdown string from the start. */
    private boolean driverSendsShutdown;

    private KISSLine(OpenLines all, String place, String owner, Options options) {
        this.all = all;
        this.place = place;
        this.owner = owner;
        this.options = options;
    }

    /** Returns the line that these options name. The caller has yet to {@link #join} it. */
    static KISSLine find(Context context, Options options) {
        OpenLines all = context.shared(OpenLines.class, OpenLines::new);
        String place = options.find(KISSProtocol.SERIAL)
                .map(KISSLine::realName)
                .orElseGet(() -> "tcp " + options.get(KISSProtocol.TCP));
        for (KISSLine line : all.lines) {
            // Over TCP, a second interface on the same radio port gets a connection of its own.
            if (line.place.equals(place)
                    && (options.has(KISSProtocol.SERIAL) || !line.serves(options.get(KISSProtocol.PORT)))) {
                OWN_OPTIONS.stream()
                        .filter(option ->
                                options.has(option) && !options.find(option).equals(line.options.find(option)))
                        .findFirst()
                        .ifPresent(option -> context.warn(
                                "this TNC is shared with the interface {}, whose '{}' holds for both; give it there",
                                line.owner,
                                option));
                return line;
            }
        }
        return new KISSLine(all, place, context.scope().interfaceName(), options);
    }

    /** Returns an interface's options, with this line's in place of its own. */
    Options appliedTo(Options own) {
        Options applied = own;
        for (Option<?> option : OWN_OPTIONS) {
            applied = copy(option, applied);
        }
        return applied;
    }

    void join(int port) {
        if (ports.isEmpty()) {
            all.lines.add(this);
        }
        ports.add(port);
    }

    /** Returns what the TNC is still to be sent: the shutdown string, once the last port has left. */
    String leave(int port) {
        ports.remove(Integer.valueOf(port));
        if (!ports.isEmpty()) {
            return "";
        }
        all.lines.remove(this);
        return driverSendsShutdown ? "" : shutdown();
    }

    boolean serves(int port) {
        return ports.contains(port);
    }

    /** Returns what the TNC is to be sent first: the startup string, for only one of the ports. */
    String connected() {
        boolean first = !started;
        started = true;
        return first ? options.find(KISSProtocol.STARTUP).orElse("") : "";
    }

    void disconnected() {
        started = false;
    }

    Device open(Context context, Executor stackThread, DeviceListener listener) {
        driverSendsShutdown = options.has(KISSProtocol.SERIAL);
        return new GatheringDevice(
                context, shared.open(context, listener, everyone -> openDriver(context, stackThread, everyone)));
    }

    /** Only this method names the drivers, so a lab never loads them or their libraries. */
    private Device openDriver(Context context, Executor stackThread, DeviceListener listener) {
        if (options.has(KISSProtocol.TCP)) {
            return TCPDevice.open(context, stackThread, listener, options.get(KISSProtocol.TCP));
        }
        SerialSettings settings = new SerialSettings(
                options.get(KISSProtocol.SERIAL),
                options.get(KISSProtocol.SPEED),
                options.get(KISSProtocol.RTS_CTS),
                shutdown());
        return SerialDevice.open(context, stackThread, listener, settings);
    }

    private String shutdown() {
        return options.find(KISSProtocol.SHUTDOWN).orElse("");
    }

    private <T> Options copy(Option<T> option, Options own) {
        return options.has(option) || (own.has(option) && option.defaultValue().isPresent())
                ? own.with(option, options.get(option))
                : own;
    }

    /** One port has several names, as under /dev/serial/by-id. */
    private static String realName(String name) {
        try {
            return Path.of(name).toRealPath().toString();
        } catch (IOException | InvalidPathException absent) {
            return name;
        }
    }
}
