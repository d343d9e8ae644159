package io.pixstack.it;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Transport;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.sim.kit.StackContract;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The contract, for what a node file names. Messages travel by the node's transport. */
public abstract class NodeContract extends StackContract {
    private static final Plugins PLUGINS = Plugins.load();

    private final Transport[] transports = new Transport[2];

    /** Returns one side's node file. It must list its protocols in the order in which they are to be made. */
    protected abstract String node(int side);

    @Override
    protected final Consumer<Message> assemble(NetworkStack stack, int side, Consumer<Message> received) {
        NodeSpec spec = NodeSpec.parse(YAML.parse(node(side), ""), stack.name(), PLUGINS);
        spec.interfaces().forEach(each -> addInterface(stack, each));
        for (ProtocolProvider provider : PLUGINS.protocols()) {
            if (provider.isImplied(stack)) {
                stack.add(provider.create(stack, Options.NONE));
            }
        }
        spec.protocols().forEach(part -> stack.add(part.provider().create(stack, part.options())));

        Transport transport = stack.components().stream()
                .flatMap(each -> each.xControl(Transport.QUERY).stream())
                .findFirst()
                .orElseThrow();
        transports[side] = transport;
        transport.listen(received);
        return message -> transport.send(transports[1 - side].address(), message);
    }

    private static void addInterface(NetworkStack stack, NodeSpec.Interface wanted) {
        List<Protocol<?>> layers = new ArrayList<>();
        for (NodeSpec.Part<LayerProvider> part : wanted.layers()) {
            Context context = stack.context()
                    .forInterface(wanted.name())
                    .forLayer(part.provider().name());
            LayerSetup setup = layers.isEmpty()
                    ? new LayerSetup(context, part.options())
                    : new LayerSetup(context, part.options(), layers.get(layers.size() - 1), "the layer below");
            layers.add(part.provider().create(setup));
        }
        stack.addInterface(wanted.name(), wanted.address(), layers);
    }
}
