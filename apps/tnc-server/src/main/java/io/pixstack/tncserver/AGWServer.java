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
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Offers AX.25 interfaces to the host's programs as the radio ports of an AGW Packet Engine. */
public final class AGWServer implements Component {
    public static final Option<HostPort> LISTEN = Option.of(
            "listen",
            HostAddresses.LISTENING,
            new HostPort("127.0.0.1", 8000),
            "Where programs connect. A port alone is on loopback.");
    public static final Option<List<String>> INTERFACES = Option.optional(
            "interfaces",
            OptionType.listOf(OptionType.TEXT)
                    .where(
                            "a list of one or more interfaces, each named once",
                            names -> !names.isEmpty() && Set.copyOf(names).size() == names.size()),
            "The AX.25 interfaces that are the radio ports, from port 0 on. The default is all, in the file's order.");
    public static final Option<Integer> MAX_CLIENTS = Option.of(
            "max-clients", OptionType.integer(1, 256), 32, "The most programs at once. Any more are turned away.");

    public static final Table CLIENTS = new Table(
            "agw-clients",
            "The programs that are connected to the AGW server",
            "client",
            "callsigns",
            "links",
            "monitoring",
            "frames-from",
            "frames-to",
            "backlog");

    /** Pat loses frames that arrive back to back. */
    static final Duration SPACING = Duration.ofMillis(10);

    private static final String NAME = "agw";

    private final Clients clients;
    private final AbandonedLinks abandoned;
    private final ControlTable controls = new ControlTable();

    /**
     * Starts to listen, unless the stack has no host, as in a lab.
     *
     * @throws BadInputException if the options do not lead to AX.25 interfaces
     * @throws DeviceException if the port cannot be had
     */
    public AGWServer(NetworkStack stack, Options options) {
        List<RadioPort> ports = options.find(INTERFACES)
                .map(names -> names.stream()
                        .map(name -> RadioPort.named(stack, name, NAME, options.location(INTERFACES)))
                        .toList())
                .orElseGet(() -> RadioPort.all(stack, NAME, options.location()));
        Context context = stack.context().forLayer(NAME);
        clients = new Clients(context, options.get(MAX_CLIENTS), SPACING);
        abandoned = new AbandonedLinks(context);
        AGWClient.Shared shared = new AGWClient.Shared(
                context, ports, new Registrations(ports), abandoned, new Refusals(context, clients));
        clients.listen(options.get(LISTEN), socket -> new AGWClient(shared, socket));
        controls.answer(CLIENTS.rows(), clients::rows);
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public void close() {
        clients.close();
        abandoned.resetAll();
    }
}
