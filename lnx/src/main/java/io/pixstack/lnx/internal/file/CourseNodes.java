package io.pixstack.lnx.internal.file;

import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.node.NodeFormat;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The course's {@code .lnx} files as nodes. It recognises topologies too, to say that they are not nodes. */
public final class CourseNodes extends AbstractProvider implements NodeFormat {
    public CourseNodes() {
        super("lnx", "The course's .lnx files, of all four generations.");
    }

    @Override
    public boolean recognizes(Path file, String text) {
        return CourseFile.recognise(file, text).isPresent();
    }

    @Override
    public NodeSpec read(Path file, String text, Plugins plugins) {
        return CourseFile.recognise(file, text).orElseThrow().node(plugins);
    }

    /** Only files in the same folder are compared, since separate networks commonly use the same ports and addresses. */
    @Override
    public List<String> compare(Map<Path, String> texts) {
        Map<Path, List<LNXNode>> byFolder = new LinkedHashMap<>();
        Set<Path> seen = new HashSet<>();
        texts.forEach((file, text) -> {
            Path path = file.toAbsolutePath().normalize();
            if (seen.add(path)) {
                byFolder.computeIfAbsent(path.resolveSibling(""), folder -> new ArrayList<>())
                        .addAll(CourseFile.recognise(file, text).orElseThrow().nodes());
            }
        });
        return byFolder.values().stream()
                .flatMap(nodes -> new LinkFinder(nodes).disputes().stream())
                .toList();
    }
}
