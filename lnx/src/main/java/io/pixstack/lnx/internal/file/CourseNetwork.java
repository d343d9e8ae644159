package io.pixstack.lnx.internal.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.util.Text;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.UserFiles;
import io.pixstack.node.lab.file.LabFormat;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.sim.LinkQuality;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The course's topologies, and folders of its node files, as labs. */
public final class CourseNetwork extends AbstractProvider implements LabFormat {
    /** Several of RIP's updates, and more than a route lasts without one. */
    private static final Duration DURATION = Duration.ofSeconds(30);

    public CourseNetwork() {
        super("lnx", "The course's .net and .json topologies, and folders of .lnx files.");
    }

    @Override
    public boolean recognizes(Path file, String text) {
        return CourseFile.recognise(file, text).filter(CourseFile::isTopology).isPresent();
    }

    @Override
    public LabSpec read(Path file, String text, Plugins plugins) {
        return lab(CourseFile.recognise(file, text).orElseThrow().nodes(), plugins);
    }

    @Override
    public boolean makesLinksThatFit() {
        return true;
    }

    /** Reads a folder's node files, or its one topology if it has no node files. */
    @Override
    public Optional<LabSpec> readFolder(Path folder, Plugins plugins) {
        List<CourseFile> files = recognised(folder, ".lnx", ".txt").stream()
                .filter(file -> !file.isTopology())
                .toList();
        if (!files.isEmpty()) {
            return Optional.of(
                    lab(files.stream().flatMap(file -> file.nodes().stream()).toList(), plugins));
        }
        List<CourseFile> topologies = recognised(folder, ".net", ".json", ".txt").stream()
                .filter(CourseFile::isTopology)
                .toList();
        if (topologies.size() <= 1) {
            return topologies.stream().findFirst().map(file -> lab(file.nodes(), plugins));
        }
        String names = topologies.stream()
                .map(file -> String.valueOf(file.path().getFileName()))
                .collect(Collectors.joining(", "));
        throw new BadInputException(
                new Location(folder.toString(), 0),
                "this folder has several topologies; name one of " + Text.escape(names));
    }

    private static LabSpec lab(List<LNXNode> nodes, Plugins plugins) {
        LinkFinder found = new LinkFinder(nodes);
        return LabSpec.EMPTY
                .withDuration(DURATION)
                .withNodes(nodes.stream().map(node -> node.toSpec(plugins)).toList())
                .withLinks(found.links().stream()
                        .map(link -> new LabSpec.Link(link.endpoints(), LinkQuality.PERFECT, link.location()))
                        .toList())
                .withWarnings(Stream.concat(found.disputes().stream(), found.absentees().stream())
                        .toList());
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
