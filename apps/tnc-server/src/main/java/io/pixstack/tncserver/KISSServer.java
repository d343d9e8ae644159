package io.pixstack.tncserver;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.plugin.Table;
import io.pixstack.driver.HostAddresses;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Offers AX.25 interfaces to the host's programs as KISS TNCs over TCP. */
public final class KISSServer implements Component {
    public static final Option<HostPort> LISTEN = Option.of(
            "listen",
            HostAddresses.LISTENING,
            new HostPort("127.0.0.1", 8101),
            "Where programs connect. A port alone is on loopback.");
    public static final Option<String> INTERFACE = Option.optional(
            "interface", OptionType.TEXT, "The AX.25 interface to share. It may be left out if the node has only one.");
    public static final Option<Map<HostPort, String>> ALSO = Option.optional(
            "also",
            OptionType.mapOf(HostAddresses.LISTENING, OptionType.TEXT),
            "More ports to listen on, each with the interface that it shares.");
    public static final Option<Integer> MAX_CLIENTS = Option.of(
            "max-clients", OptionType.integer(1, 256), 32, "The most programs at once. Any more are turned away.");

    public static final Table CLIENTS = new Table(
            "kiss-clients",
            "The programs that are connected to the KISS server",
            "client",
            "interface",
            "frames-from",
            "frames-to",
            "waiting");

    private static final String NAME = "kiss-server";

    private final Clients clients;
    private final ControlTable controls = new ControlTable();

    /**
     * Starts to listen, unless the stack has no host, as in a lab.
     *
     * @throws BadInputException if the options do not lead to AX.25 interfaces
     * @throws DeviceException if a port cannot be had
     */
    public KISSServer(NetworkStack stack, Options options) {
        Map<HostPort, RadioPort> served = new LinkedHashMap<>();
        served.put(options.get(LISTEN), first(stack, options));
        options.find(ALSO).orElse(Map.of()).forEach((local, name) -> {
            if (served.put(local, RadioPort.named(stack, name, NAME, options.location(ALSO))) != null) {
                throw options.error(ALSO, local + " is already the port of 'listen'; give each interface its own");
            }
        });
        Context context = stack.context().forLayer(NAME);
        clients = new Clients(context, options.get(MAX_CLIENTS), Duration.ZERO);
        served.forEach((local, port) -> clients.listen(local, socket -> new KISSClient(context, socket, port)));
        controls.answer(CLIENTS.rows(), clients::rows);
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public void close() {
        clients.close();
    }

    private static RadioPort first(NetworkStack stack, Options options) {
        if (options.has(INTERFACE)) {
            return RadioPort.named(stack, options.get(INTERFACE), NAME, options.location(INTERFACE));
        }
        List<RadioPort> all = RadioPort.all(stack, NAME, options.location());
        if (all.size() > 1) {
            throw options.error(
                    INTERFACE,
                    "the node has " + all.size() + " AX.25 interfaces; say which one to share, as in interface: "
                            + all.get(0).name());
        }
        return all.get(0);
    }
}
