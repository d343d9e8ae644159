package io.pixstack.web;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A protocol with tables that a test fills, and commands that only say what they were given. */
final class ToyStation extends AbstractProvider implements ProtocolProvider {
    static final Table INBOX = new Table("inbox", "Messages", "id", "from", "text");
    static final Table STATIONS = new Table("stations", "Stations", "callsign", "hops", "last-heard");
    private static final List<Command> COMMANDS = Stream.of("ping", "msg", "msg-cancel", "msg-delete", "down-all")
            .map(name -> new Command(name, "", name))
            .toList();

    final List<List<Object>> inbox = new ArrayList<>();
    final List<List<Object>> stations = new ArrayList<>();

    /** Each command as its name, its first word and the rest, with bars between. */
    final List<String> commands = new CopyOnWriteArrayList<>();

    ToyStation() {
        super("toy", "a station for tests");
    }

    NodeSpec spec() {
        return new NodeSpec(
                "hilltop",
                List.of(),
                List.of(new NodeSpec.Part<>(this, Options.NONE, Location.NOWHERE)),
                List.of(),
                Location.NOWHERE);
    }

    Plugins plugins() {
        return Plugins.of(this);
    }

    @Override
    public List<Table> tables() {
        return List.of(INBOX, STATIONS);
    }

    @Override
    public List<Command> commands() {
        return COMMANDS;
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("toy").common("malformed").build();
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        ControlTable controls = new ControlTable()
                .answer(INBOX.rows(), () -> List.copyOf(inbox))
                .answer(STATIONS.rows(), () -> List.copyOf(stations));
        COMMANDS.forEach(command -> controls.handle(command.run(), line -> run(command.name(), line)));
        return new Component() {
            @Override
            public <R> Optional<R> xControl(Control<R> control) {
                return controls.xControl(control);
            }

            @Override
            public void close() {}
        };
    }

    private CompletableFuture<Boolean> run(String name, Invocation line) {
        String first = line.arguments().get(0);
        if (first.equals("nobody")) {
            throw new BadInputException("nobody is no station");
        }
        if (first.equals("full")) {
            line.println("The outbox is full.");
            return CompletableFuture.completedFuture(false);
        }
        commands.add(name + "|" + first + "|" + line.textFrom(1));
        line.println("did " + name);
        return name.equals("ping") ? new CompletableFuture<>() : CompletableFuture.completedFuture(true);
    }
}
