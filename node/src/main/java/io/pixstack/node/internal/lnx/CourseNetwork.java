package io.pixstack.node.internal.lnx;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.Plugins;
import io.pixstack.node.internal.UserFiles;
import io.pixstack.node.lab.internal.LabSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Several of the course's nodes, taken together. */
public final class CourseNetwork {
    /** Several of RIP's updates, and more than a route lasts without one. */
    private static final Duration DURATION = Duration.ofSeconds(30);

    private CourseNetwork() {}

    /**
     * Reads a folder's node files as a lab, or its one topology if it has no node files.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    public static LabSpec read(Path folder, Plugins plugins) {
        List<CourseFile> files = recognised(folder, ".lnx", ".txt").stream()
                .filter(file -> !file.isTopology())
                .toList();
        if (!files.isEmpty()) {
            return lab(nodes(files), plugins);
        }
        List<CourseFile> topologies = recognised(folder, ".net", ".json", ".txt").stream()
                .filter(CourseFile::isTopology)
                .toList();
        if (topologies.size() == 1) {
            return topologies.get(0).lab(plugins);
        }
        String names = topologies.stream()
                .map(file -> String.valueOf(file.path().getFileName()))
                .collect(Collectors.joining(", "));
        throw new BadInputException(
                new Location(folder.toString(), 0),
                topologies.isEmpty()
                        ? "this folder has no .lnx files and no topology; name a file in it, or another folder"
                        : "this folder has several topologies; name one of " + Text.escape(names));
    }

    /**
     * Returns a warning for each link that node files disagree about. Only files in the same folder are compared, since
     * separate networks commonly use the same ports and addresses.
     */
    public static List<String> disputes(List<CourseFile> nodeFiles) {
        Map<Path, Map<Path, CourseFile>> byFolder = new LinkedHashMap<>();
        for (CourseFile file : nodeFiles) {
            Path path = file.path().toAbsolutePath().normalize();
            byFolder.computeIfAbsent(path.resolveSibling(""), folder -> new LinkedHashMap<>())
                    .putIfAbsent(path, file);
        }
        return byFolder.values().stream()
                .flatMap(files -> new Agreement(nodes(files.values())).disputes().stream())
                .toList();
    }

    static LabSpec lab(List<LNXNode> nodes, Plugins plugins) {
        Agreement agreement = new Agreement(nodes);
        return new LabSpec(
                1,
                DURATION,
                nodes.stream().map(node -> node.toSpec(plugins)).toList(),
                agreement.links(),
                List.of(),
                List.of(),
                List.of(),
                null,
                Stream.concat(agreement.disputes().stream(), agreement.absentees().stream())
                        .toList());
    }

    private static List<LNXNode> nodes(Collection<CourseFile> files) {
        return files.stream().flatMap(file -> file.nodes().stream()).toList();
    }

    private static List<CourseFile> recognised(Path folder, String... suffixes) {
        List<Path> candidates;
        try (Stream<Path> all = Files.list(folder)) {
            candidates = all.filter(file -> Stream.of(suffixes).anyMatch(suffix -> CourseFile.hasSuffix(file, suffix)))
                    .filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
                    .filter(file -> Files.isRegularFile(file) || !Files.exists(file))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw UserFiles.unreadable(folder, e);
        }
        return candidates.stream().flatMap(file -> recognise(file).stream()).toList();
    }

    private static Optional<CourseFile> recognise(Path file) {
        if (CourseFile.hasSuffix(file, ".txt")) {
            return recogniseText(file);
        }
        Optional<CourseFile> found = CourseFile.recognise(file, UserFiles.readText(file));
        if (found.isEmpty() && CourseFile.hasSuffix(file, ".lnx")) {
            throw new BadInputException(
                    new Location(file.toString(), 0),
                    "this is in no .lnx format; correct it, or move it out of the folder");
        }
        return found;
    }

    /** A text file may as well be someone's notes, so it counts only if it starts as one of the course's files does. */
    private static Optional<CourseFile> recogniseText(Path file) {
        String text;
        try {
            text = UserFiles.readText(file);
        } catch (BadInputException notText) {
            return Optional.empty();
        }
        return Line.scan(text, "")
                .findFirst()
                .flatMap(first -> CourseFile.recognise(file, first.text()))
                .flatMap(start -> CourseFile.recognise(file, text));
    }
}
