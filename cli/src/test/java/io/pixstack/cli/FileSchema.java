package io.pixstack.cli;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.List;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;
import tools.jackson.databind.json.JsonMapper;

/** The two schemas as {@code pixstack generate} prints them, read by a validator that is not ours. */
record FileSchema(String json, Schema schema) {
    /** Makes the schema of {@code node} or {@code lab} files. */
    static FileSchema of(String kind) {
        String json = Invoked.pixstack("generate", kind + "-schema").out();
        return new FileSchema(
                json,
                SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(json));
    }

    /** Returns what is wrong with a file. The validator's own reader knows no aliases, so it is given JSON. */
    List<String> mistakes(String yaml) {
        Object content =
                new Load(LoadSettings.builder().setSchema(new CoreSchema()).build()).loadFromString(yaml);
        return schema.validate(new JsonMapper().writeValueAsString(content), InputFormat.JSON).stream()
                .map(Object::toString)
                .toList();
    }
}
