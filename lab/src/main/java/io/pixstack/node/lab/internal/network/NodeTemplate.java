package io.pixstack.node.lab.internal.network;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Makes copies of a node. The first has the template's addresses, and each of the others has the next ones. */
public final class NodeTemplate {

    private final NodeSpec first;
    private final Plugins plugins;
    private int made;

    public NodeTemplate(NodeSpec first, Plugins plugins) {
        this.plugins = plugins;
        this.first = first;
    }

    /** Returns a copy's endpoint on a field, which is its first interface. */
    public static String endpointOf(NodeSpec copy) {
        return copy.interfaces().size() == 1
                ? copy.name()
                : copy.name() + ":" + copy.interfaces().get(0).name();
    }

    public NodeSpec next(String name) {
        List<NodeSpec.Interface> interfaces = new ArrayList<>();
        for (NodeSpec.Interface each : first.interfaces()) {
            List<NodeSpec.Part<LayerProvider>> layers = new ArrayList<>();
            for (NodeSpec.Part<LayerProvider> layer : each.layers()) {
                layers.add(new NodeSpec.Part<>(layer.provider(), options(layer), layer.location()));
            }
            InterfaceAddress address = each.address();
            interfaces.add(new NodeSpec.Interface(
                    each.name(),
                    address == null || address.isAuto() ? address : address(address, each.location()),
                    layers,
                    each.location()));
        }
        made++;
        return new NodeSpec(name, interfaces, first.protocols(), first.routes(), first.location());
    }

    private Options options(NodeSpec.Part<LayerProvider> layer) {
        Options options = layer.options();
        for (Option<?> option : layer.provider().options()) {
            if (options.has(option)) {
                options = counted(options, option);
            }
        }
        return options;
    }

    /** A plug-in's option that has the name of a counted one, such as {@code callsign}, is counted in the same way. */
    private <T> Options counted(Options options, Option<T> option) {
        T value = options.get(option);
        return options.location(option).attempt(() -> option.type()
                .counting()
                .map(counting -> counting.apply(value, made))
                .or(() -> plugins.layers().stream()
                        .flatMap(other -> other.options().stream())
                        .filter(namesake -> namesake.name().equals(option.name()))
                        .flatMap(namesake -> countedAsText(namesake.type(), value).stream())
                        .findFirst()
                        .map(option.type()::parse))
                .map(next -> options.with(option, next))
                .orElse(options));
    }

    private <T> Optional<String> countedAsText(OptionType<T> type, Object value) {
        return type.counting().map(counting -> String.valueOf(counting.apply(type.parse(value.toString()), made)));
    }

    private InterfaceAddress address(InterfaceAddress start, Location location) {
        IPv4Address host = new IPv4Address(start.address().bits() + made);
        if (!start.prefix().contains(host) || start.broadcast().equals(Optional.of(host))) {
            throw new BadInputException(
                    location,
                    "counting from " + start + ", there are addresses for only " + made
                            + " nodes; give the template a shorter prefix, such as /16");
        }
        return new InterfaceAddress(host, start.prefix());
    }
}
