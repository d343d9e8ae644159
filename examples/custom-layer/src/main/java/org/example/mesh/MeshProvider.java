package org.example.mesh;

import io.pixstack.api.Protocol;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.Table;
import io.pixstack.dsr.DSRModule;
import io.pixstack.dsr.DSROptions;
import java.util.List;
import java.util.stream.Stream;

/** Lets node files name the layer. */
public final class MeshProvider extends AbstractProvider implements LayerProvider {
    public static final Option<NodeNumber> NUMBER =
            Option.required("number", NodeNumber.OPTION_TYPE, "This node's address in the mesh.");

    public MeshProvider() {
        super(
                "mesh",
                "DSR between numbered nodes.",
                Stream.concat(Stream.of(NUMBER), DSROptions.ALL.stream()).toList());
    }

    @Override
    public List<Table> tables() {
        return DSRModule.TABLES;
    }

    @Override
    public List<DropExplanation> drops() {
        return DropExplanation.forLayer("mesh")
                .common("no-receiver", "truncated")
                .build();
    }

    @Override
    public Protocol<?> create(LayerSetup setup) {
        return new Mesh(setup.context(), setup.below(NoAddress.TYPE, "slip or kiss"), setup.options());
    }
}
