package io.pixstack.ip.internal;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.RouteTable;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Table;
import io.pixstack.dsr.DSRModule;
import io.pixstack.dsr.DSROptions;
import io.pixstack.ip.IPDSRModule;
import io.pixstack.ip.IPProtocol;
import io.pixstack.ip.MeshInterface;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code dsr} protocol of node files: one {@link IPDSRModule} for each interface. */
public final class DSRProvider extends AbstractProvider implements ProtocolProvider {

    /** DSR's routes rank last, since any route that another protocol knows is better than a discovery. */
    private static final RouteOrigin ORIGIN = new RouteOrigin("dsr", 200);

    public DSRProvider() {
        super(
                "dsr",
                "Dynamic Source Routing at the IP layer (RFC 4728).",
                Stream.concat(
                                Stream.<Option<?>>of(IPDSRModule.INTERFACES, IPDSRModule.PREFIXES),
                                DSROptions.ALL.stream())
                        .toList());
    }

    @Override
    public List<Table> tables() {
        return DSRModule.TABLES;
    }

    @Override
    public List<DropExplanation> drops() {
        return DSRDrops.ALL;
    }

    @Override
    public Component create(NetworkStack stack, Options options) {
        IPProtocol ip = stack.find(IPProtocol.class)
                .orElseThrow(() -> new BadInputException("dsr needs IP; give an interface an address"));
        List<StackInterface> interfaces = MeshInterface.chooseInterfaces(stack, options, IPDSRModule.INTERFACES);
        List<IPDSRModule> modules = interfaces.stream()
                .map(via -> ip.xControl(IPProtocol.SET_DSR_MODULE.with(new IPDSRModule(ip, via, options)))
                        .orElseThrow())
                .toList();
        return new Meshes(stack, interfaces, modules, options.get(IPDSRModule.PREFIXES));
    }

    @Override
    public List<?> dependencies(NetworkStack stack, Options options) {
        return MeshInterface.dependencies(stack, options, IPDSRModule.INTERFACES);
    }

    /** Presents the modules to the console as one, and routes the mesh's prefixes to them. */
    private static final class Meshes implements Component {
        private final Map<StackInterface, RouteTable.Source> routes = new LinkedHashMap<>();
        private final List<IPDSRModule> modules;
        private final List<IPv4Prefix> prefixes;
        private final ControlTable controls = new ControlTable();

        Meshes(
                NetworkStack stack,
                List<StackInterface> interfaces,
                List<IPDSRModule> modules,
                List<IPv4Prefix> prefixes) {
            this.modules = modules;
            // A node of the mesh that loses one interface may still be reached through another.
            this.prefixes = Stream.concat(prefixes.stream(), interfaces.stream().map(via -> via.address()
                            .orElseThrow()
                            .prefix()))
                    .toList();
            interfaces.forEach(via -> routes.put(via, stack.routes().newSource(ORIGIN)));
            DSROptions.ALL.forEach(this::expose);
            for (Table table : DSRModule.TABLES) {
                controls.answer(table.rows(), () -> modules.stream()
                        .flatMap(module -> module.xControl(table.rows()).orElseThrow().stream())
                        .toList());
            }
            offerRoutes();
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return controls.xControl(control);
        }

        @Override
        public void close() {
            routes.values().forEach(RouteTable.Source::close);
            modules.forEach(IPDSRModule::detach);
        }

        private <T> void expose(Option<T> option) {
            option.expose(controls, () -> modules.get(0).xControl(option.get()).orElseThrow(), value -> {
                modules.forEach(module -> module.xControl(option.set(value)));
                offerRoutes();
            });
        }

        private void offerRoutes() {
            boolean external =
                    modules.get(0).xControl(DSROptions.EXTERNAL_NETWORKS.get()).orElseThrow();
            routes.forEach((via, source) -> {
                source.withdraw(IPv4Prefix.DEFAULT);
                Stream.concat(prefixes.stream(), Stream.of(IPv4Prefix.DEFAULT).filter(all -> external))
                        .forEach(prefix -> source.offer(prefix, null, via, 0));
            });
        }
    }
}
