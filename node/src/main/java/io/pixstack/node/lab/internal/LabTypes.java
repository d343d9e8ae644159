package io.pixstack.node.lab.internal;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Schemas;
import io.pixstack.node.internal.FileSchemas;

/** The types of values that are read later, when the plug-ins and the lab's nodes are known. */
final class LabTypes {
    static final OptionType<ConfigValue> ANY = OptionType.of("a value", value -> value);

    /** A node file's name, or its content. */
    static final OptionType<ConfigValue> NODE = ANY.withSchema(Schemas.anyOf(Schemas.SCALAR, FileSchemas.NODE));

    private LabTypes() {}
}
