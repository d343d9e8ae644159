package org.example.beam;

import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.node.NodeFormat;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import java.nio.file.Path;

/** A node in one line: {@code lamp NAME ADDRESS/LENGTH}. */
public final class LampFile extends AbstractProvider implements NodeFormat {
    public LampFile() {
        super("lamp", "One lamp.");
    }

    @Override
    public boolean recognizes(Path file, String text) {
        return text.startsWith("lamp ");
    }

    @Override
    public NodeSpec read(Path file, String text, Plugins plugins) {
        String[] words = text.strip().split(" ", -1);
        if (words.length != 3) {
            throw new BadInputException(new Location(file.toString(), 1), "write 'lamp NAME ADDRESS/LENGTH'");
        }
        return NodeSpec.builder(words[1], plugins)
                .addInterface("eye", InterfaceAddress.parse(words[2]))
                .layer("beam")
                .layer("stamp")
                .build();
    }
}
