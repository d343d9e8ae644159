package io.pixstack.lnx.internal.console;

import io.netty.util.NetUtil;
import io.pixstack.api.Controls;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.util.Text;
import io.pixstack.node.Dialect;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.node.file.FileKinds;
import java.util.ArrayList;
import java.util.List;

/** {@code add}: gives a running router a new neighbour. */
public final class AddCommand extends AbstractProvider implements Dialect {
    private static final String USAGE = "INTERFACE [ADDRESS/LENGTH LISTEN NEIGHBOR SOCKET]";
    private static final int WORDS_OF_A_LINK = 5;

    public AddCommand() {
        super("add", "Gives every node the command 'add', unless one of its layers has that.");
    }

    @Override
    public List<ConsoleCommand> commands(Node node, List<ConsoleCommand> present) {
        List<String> names = present.stream().map(ConsoleCommand::name).toList();
        List<ConsoleCommand> all = new ArrayList<>(present);
        if (!names.contains("add")) {
            all.add(
                    Math.max(0, names.lastIndexOf("show")),
                    ConsoleCommand.immediate(
                                    "add",
                                    USAGE,
                                    1,
                                    WORDS_OF_A_LINK,
                                    "Starts OSPF on an interface, or on a new UDP link to a neighbour",
                                    line -> run(node, line))
                            .completingFirst(node.view()::interfaceNames));
        }
        return all;
    }

    private static void run(Node node, Invocation line) {
        List<String> words = line.arguments();
        String name = words.get(0);
        if (words.size() == WORDS_OF_A_LINK) {
            addLink(node, words);
            line.println(name + " is added");
        } else if (words.size() > 1) {
            throw new BadInputException(
                    "usage: add " + USAGE + ", as in 'add lund 10.0.5.1/30 127.0.0.1:5001 10.0.5.2 127.0.0.1:5002'");
        }
        StackInterface via = node.view().interfaceNamed(name);
        List<String> answers = node.stack().components().stream()
                .flatMap(each -> each.xControl(Controls.ROUTE_ON.with(via)).stream())
                .toList();
        if (answers.isEmpty() && words.size() == 1) {
            throw new BadInputException("this node does not run OSPF; list ospf under 'protocols'");
        }
        answers.forEach(line::println);
    }

    private static void addLink(Node node, List<String> words) {
        String name = FileKinds.NAME.parse(words.get(0));
        InterfaceAddress address = FileKinds.interfaceAddress(words.get(1));
        HostPort listen = HostPort.parse(words.get(2).replaceFirst("^localhost:", "127.0.0.1:"));
        if (!node.takesNewLinks()) {
            throw new BadInputException(
                    "a lab has only the links of its file; put this one there, and start OSPF on it with 'add INTERFACE'");
        } else if (node.stack().findInterface(name).isPresent()) {
            throw new BadInputException(
                    "there is already an interface named " + Text.quote(name) + "; choose another name");
        } else if (node.address(IPv4Address.TYPE).isEmpty()) {
            throw new BadInputException("this node does not run IP; give an interface in its file an address");
        } else if (!address.prefix().contains(IPv4Address.parse(words.get(3)))) {
            throw new BadInputException(
                    "the neighbour " + words.get(3) + " is outside " + address.prefix() + "; correct one of them");
        } else if (listen.host().contains("%") || NetUtil.createInetAddressFromIpAddressString(listen.host()) == null) {
            // Looking it up would hold up the node.
            throw new BadInputException("give the address to listen on in numbers, as in 0.0.0.0:" + listen.port());
        }
        LayerProvider udp = node.plugins().layer("udp");
        ConfigValue.Mapping empty = new ConfigValue.Mapping(Location.NOWHERE);
        ConfigValue options =
                empty.with("listen", listen.toString()).with("neighbors", empty.with(words.get(3), words.get(4)));
        NodeSpec.Part<LayerProvider> layer =
                new NodeSpec.Part<>(udp, Options.parse(options, udp.options()), Location.NOWHERE);
        try {
            node.addInterface(new NodeSpec.Interface(name, address, List.of(layer), Location.NOWHERE));
        } catch (DeviceException e) {
            throw new BadInputException(String.valueOf(e.getMessage()));
        }
    }
}
