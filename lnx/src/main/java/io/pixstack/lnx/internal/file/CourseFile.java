package io.pixstack.lnx.internal.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.FileKinds;
import io.pixstack.node.file.JSON;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A file in one of the course's formats. Its content decides which; its suffix counts only if that is unclear. */
final class CourseFile {
    private enum Format {
        LINK_LIST,
        DIRECTIVES,
        NET,
        JSON
    }

    private static final Pattern TOPOLOGY_KEY = Pattern.compile("\"networks\"\\s*:|\"type\"\\s*:\\s*\"(host|router)\"");
    private static final Pattern YAML_START = Pattern.compile("[-`{\\[%\"'].*|[^ ]+ ?:( .*)?");
    private static final Pattern SOCKET_FIRST = Pattern.compile("[^ ]+[: ][0-9]+( .*[0-9]\\.[0-9]+)?");

    private final Path file;
    private final String text;
    private final Format format;

    private CourseFile(Path file, String text, Format format) {
        this.file = file;
        this.text = text;
        this.format = format;
    }

    /** Returns the file whose content is {@code text}, unless it is in none of the course's formats. */
    static Optional<CourseFile> recognise(Path file, String text) {
        return formatOf(file, text).map(format -> new CourseFile(file, text, format));
    }

    /** Returns whether it describes a whole network, as opposed to one node. */
    boolean isTopology() {
        return format == Format.NET || format == Format.JSON;
    }

    /**
     * Reads it as one node.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    NodeSpec node(Plugins plugins) {
        if (isTopology()) {
            throw error("this describes a whole network, not one node; run it with 'pixstack lab'");
        }
        return nodes().get(0).toSpec(plugins);
    }

    Path path() {
        return file;
    }

    List<LNXNode> nodes() {
        if (Line.scan(text, "").findFirst().isEmpty()) {
            throw error("there is nothing in this file; is it the right one?");
        }
        return switch (format) {
            case LINK_LIST -> List.of(LinkList.parse(lines(), FileKinds.nameFrom(file)));
            case DIRECTIVES -> List.of(Directives.parse(lines(), FileKinds.nameFrom(file)));
            case NET -> NetTopology.parse(lines());
            case JSON -> JSONTopology.parse(JSON.parse(text, file.toString()));
        };
    }

    private List<Line> lines() {
        return Line.split(text, file.toString());
    }

    static boolean hasSuffix(Path file, String suffix) {
        return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).endsWith(suffix);
    }

    private static Optional<Format> formatOf(Path file, String text) {
        if ((text.stripLeading().startsWith("{") || hasSuffix(file, ".json"))
                && TOPOLOGY_KEY.matcher(text).find()) {
            return Optional.of(Format.JSON);
        }
        Optional<Line> first = Line.scan(text, "").findFirst();
        if (first.filter(CourseFile::isYAML).isPresent()) {
            return Optional.empty();
        }
        Optional<Format> shown = Line.scan(text, "")
                .limit(Line.MOST)
                .flatMap(line -> formatOf(line).stream())
                .findFirst();
        if (shown.isPresent()) {
            return shown;
        }
        if (hasSuffix(file, ".json") && first.isEmpty()) {
            return Optional.of(Format.JSON);
        }
        if (hasSuffix(file, ".lnx")) {
            return Optional.of(Format.LINK_LIST);
        }
        return hasSuffix(file, ".net") ? Optional.of(Format.NET) : Optional.empty();
    }

    private static Optional<Format> formatOf(Line line) {
        if (line.text().contains(NetTopology.ARROW)
                || (line.keyword(0).equals("node") && line.words().size() == 3)) {
            return Optional.of(Format.NET);
        }
        if (SOCKET_FIRST.matcher(line.text()).matches()) {
            return Optional.of(Format.LINK_LIST);
        }
        return line.words().size() > 1 && Directives.KEYWORDS.contains(line.keyword(0))
                ? Optional.of(Format.DIRECTIVES)
                : Optional.empty();
    }

    private static boolean isYAML(Line first) {
        return YAML_START.matcher(first.text()).matches() && !first.text().matches("\\[[0-9A-Fa-f:]+][: ][0-9].*");
    }

    private BadInputException error(String problem) {
        return new BadInputException(new Location(file.toString(), 0), problem);
    }
}
