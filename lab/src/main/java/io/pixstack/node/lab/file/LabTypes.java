package io.pixstack.node.lab.file;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Schemas;
import java.util.Map;

/** The types of values that are read later, when the plug-ins are known. */
final class LabTypes {
    /** A node file's name, or its content, which the schema of node files defines. */
    static final OptionType<ConfigValue> NODE =
            OptionType.ANY.withSchema(Schemas.anyOf(Schemas.SCALAR, Schemas.reference("node")));

    /** A plug-in's name, or a name with its options. */
    static final OptionType<ConfigValue> PART =
            OptionType.ANY.withSchema(Schemas.anyOf(Schemas.SCALAR, Map.of("type", "object")));

    private LabTypes() {}
}
