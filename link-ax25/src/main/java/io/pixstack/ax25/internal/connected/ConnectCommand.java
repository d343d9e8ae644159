package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.ControlTable;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.Conversation;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.ConnectedMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** {@code connect}: chooses one of a node's AX.25 interfaces, and opens a {@link LineTerminal} on it. */
public final class ConnectCommand {
    public static final Command COMMAND = new Command(
            "connect",
            "CALL [via CALL...] [--from CALL] [--interface NAME] [--timeout T]",
            "Calls a station, and sends it the lines that follow; ~. on a line alone leaves");

    private record Radio(Context context, ControlTable controls) {}

    private final Map<String, Radio> radios = new LinkedHashMap<>();

    private ConnectCommand() {}

    /**
     * Lets an AX.25 layer answer the command. The console asks only the first, so a node's layers share one instance.
     */
    public static void addTo(ControlTable controls, Context context) {
        ConnectCommand command = context.shared(ConnectCommand.class, ConnectCommand::new);
        command.radios.put(context.scope().interfaceName(), new Radio(context, controls));
        controls.handle(COMMAND.run(), command::start);
    }

    private CompletableFuture<Boolean> start(Invocation console) {
        Optional<Conversation> input = console.converse();
        ConnectArguments call = ConnectArguments.parse(console);
        String name = call.interfaceName().orElseGet(this::usualInterface);
        Radio radio = radios.get(name);
        if (radio == null) {
            throw new BadInputException("--interface: " + Text.quote(name) + " is not an AX.25 interface of this node; "
                    + Text.suggest(name, radios.keySet()));
        }
        ConnectedMode mode = modeOf(radio)
                .orElseThrow(() -> new BadInputException("connected mode is off on " + Text.quote(name)
                        + "; remove 'connected: false' from its ax25 layer"));
        Callsign local = call.from().orElseGet(mode::address);

        LineTerminal terminal = new LineTerminal(radio.context, console, input, call);
        CompletableFuture<Boolean> result = terminal.start(mode, local);
        console.println("*** Calling " + terminal.peer()
                + (call.via().isEmpty()
                        ? ""
                        : call.via().stream().map(Callsign::toString).collect(Collectors.joining(",", " via ", "")))
                + " from " + local + (radios.size() > 1 ? " on " + name : "")
                + input.map(lines -> lines.isTyped() ? "; to leave, type ~. or Ctrl-D" : "")
                        .orElse("; this console cannot send text, so it only listens"));
        return result;
    }

    /** Returns the first interface that has connected mode, or else the first. */
    private String usualInterface() {
        return radios.entrySet().stream()
                .filter(each -> modeOf(each.getValue()).isPresent())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseGet(() -> radios.keySet().iterator().next());
    }

    private static Optional<ConnectedMode> modeOf(Radio radio) {
        return radio.controls.xControl(ConnectedMode.OF_INTERFACE);
    }
}
