package io.pixstack.node.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import java.io.Reader;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Measures YAML before anything is built from it, so that a refusal takes little memory and little stack. */
final class YAMLLimits {
    /** What an alias of a list or a mapping stands for. */
    private record Size(int values, int levels) {}

    private static final Size SCALAR = new Size(1, 0);
    private static final Pattern STANDARD_TAG = Pattern.compile("!|" + Pattern.quote(Tag.PREFIX) + "[a-z]+");

    private final IntFunction<Location> lines;
    private final StreamReader stream;
    private final Parser parser;
    private final Map<Anchor, Size> anchors = new HashMap<>();
    private int values;

    private YAMLLimits(String text, LoadSettings settings, IntFunction<Location> lines) {
        this.lines = lines;
        this.stream = new StreamReader(settings, new Feed(text));
        this.parser = new ParserImpl(settings, stream);
    }

    /**
     * Refuses text that is past a limit. Text that is not YAML gets the parser's own exception.
     *
     * @param lines gives the place of a line, by its number
     */
    static void check(String text, LoadSettings settings, IntFunction<Location> lines) {
        YAMLLimits limits = new YAMLLimits(text, settings, lines);
        while (limits.parser.hasNext()) {
            if (limits.parser.next().getEventId() == Event.ID.DocumentStart) {
                limits.measure(0);
            }
        }
    }

    /** Passes over one value, which is inside {@code depth} others, and returns how many levels it has. */
    private int measure(int depth) {
        NodeEvent event = (NodeEvent) parser.next();
        if (event instanceof AliasEvent alias) {
            Size size = anchors.getOrDefault(alias.getAlias(), SCALAR);
            count(event, size.values(), depth + size.levels());
            return size.levels();
        }
        event.getAnchor().ifPresent(anchors::remove);
        checkTag(event);
        if (event.getEventId() == Event.ID.Scalar) {
            count(event, 1, depth);
            return 0;
        }
        int before = values;
        count(event, 1, depth + 1);
        boolean isMapping = event.getEventId() == Event.ID.MappingStart;
        int inner = 0;
        while (!parser.checkEvent(isMapping ? Event.ID.MappingEnd : Event.ID.SequenceEnd)) {
            if (isMapping) {
                // A key is not a value.
                values--;
                inner = Math.max(inner, measure(depth + 1));
            }
            inner = Math.max(inner, measure(depth + 1));
        }
        parser.next();
        Size size = new Size(values - before, inner + 1);
        event.getAnchor().ifPresent(anchor -> anchors.put(anchor, size));
        return size.levels();
    }

    /** YAML's own tags are harmless. Any other is a mistake, and some make the composer throw with no line. */
    private void checkTag(NodeEvent event) {
        Optional<String> tag =
                event instanceof ScalarEvent scalar ? scalar.getTag() : ((CollectionStartEvent) event).getTag();
        if (tag.isPresent() && !STANDARD_TAG.matcher(tag.get()).matches()) {
            // The text is not repeated, since it may be a key.
            throw error(event, "a tag means nothing here; put text that starts with ! in quotes");
        }
    }

    /** A value that aliases repeat counts each time, since whoever reads the result visits it each time. */
    private void count(Event event, int more, int depth) {
        values += more;
        if (depth > FileLimits.DEPTH) {
            throw error(
                    event,
                    "values are nested more than " + FileLimits.DEPTH + " deep here"
                            + (event instanceof AliasEvent
                                    ? ", counting what this alias repeats; nest fewer"
                                    : "; look for unclosed brackets"));
        }
        if (values > FileLimits.VALUES) {
            throw error(
                    event,
                    "the file holds more than " + FileLimits.VALUES
                            + " values, counting what aliases repeat; use fewer");
        }
    }

    private BadInputException error(Event event, String problem) {
        return new BadInputException(
                lines.apply(event.getStartMark().map(at -> at.getLine() + 1).orElse(0)), problem);
    }

    /** Refuses a huge word or comment, of which the scanner would hold several copies at four bytes a character. */
    private final class Feed extends Reader {
        private final String text;
        private int next;
        private int codePoints;

        Feed(String text) {
            this.text = text;
        }

        @Override
        public int read(char[] buffer, int offset, int length) {
            if (codePoints - stream.getIndex() > FileLimits.WORD) {
                throw new BadInputException(
                        lines.apply(stream.getLine() + 1),
                        "a word or a comment here is longer than the limit of " + FileLimits.WORD
                                + " characters; is it the right file?");
            }
            if (next == text.length()) {
                return -1;
            }
            int count = Math.min(length, text.length() - next);
            text.getChars(next, next + count, buffer, offset);
            for (int i = 0; i < count; i++) {
                codePoints += Character.isLowSurrogate(buffer[offset + i]) ? 0 : 1;
            }
            next += count;
            return count;
        }

        @Override
        public void close() {}
    }
}
