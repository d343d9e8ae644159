package io.pixstack.node.file;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Reads YAML 1.2 into values that know their lines. Scalars stay text: an option's type gives them their meaning. */
public final class YAML {
    private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");

    private final String file;

    private YAML(String file) {
        this.file = file;
    }

    /**
     * Reads a file that holds one document.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    public static ConfigValue read(Path file) {
        return parse(UserFiles.readText(file), file.toString());
    }

    /**
     * Reads text whose lines end in LF. An empty document is an empty scalar.
     *
     * @param file the name for messages, or empty if the text is from no file
     */
    public static ConfigValue parse(String text, String file) {
        YAML reader = new YAML(file);
        try {
            return reader.document(text);
        } catch (YamlEngineException e) {
            YAMLMistakes.Mistake mistake = YAMLMistakes.explain(e, text);
            throw new BadInputException(reader.location(mistake.line()), mistake.problem());
        } catch (NumberFormatException e) {
            // The scanner lets this out for an escape that is past the end of Unicode.
            int line = UserFiles.lineOf(text, Math.max(0, text.indexOf("\\U")));
            throw new BadInputException(reader.location(line), YAMLMistakes.BAD_ESCAPE);
        }
    }

    /**
     * Reads a value that was typed in a console or on a command line. It is YAML only if it starts with a bracket or a
     * quote, and otherwise one word, whatever punctuation it has.
     *
     * @param place where the value, and every part of it, is said to stand
     */
    public static ConfigValue parseTyped(String text, Location place) {
        boolean structured = !text.isEmpty() && "[{\"'".indexOf(text.charAt(0)) >= 0;
        return structured ? place.attempt(() -> placed(parse(text, ""), place)) : new ConfigValue.Scalar(place, text);
    }

    private static ConfigValue placed(ConfigValue value, Location place) {
        if (value instanceof ConfigValue.Sequence list) {
            return new ConfigValue.Sequence(
                    place,
                    list.items().stream().map(item -> placed(item, place)).toList());
        }
        if (value instanceof ConfigValue.Mapping mapping) {
            return new ConfigValue.Mapping(
                    place,
                    mapping.entries().stream()
                            .map(entry -> new ConfigValue.Entry(
                                    new ConfigValue.Scalar(place, entry.key().text()), placed(entry.value(), place)))
                            .toList());
        }
        return new ConfigValue.Scalar(place, ((ConfigValue.Scalar) value).text());
    }

    private ConfigValue document(String text) {
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new FailsafeSchema())
                .setCodePointLimit(Integer.MAX_VALUE)
                .setMaxAliasesForCollections(Integer.MAX_VALUE)
                .setAllowNonScalarKeys(true)
                // The reader copies what it holds of a token at each refill, which is slow for a huge one.
                .setBufferSize(Math.max(1024, Math.min(text.length() / 16, FileLimits.WORD / 16)))
                .build();
        YAMLLimits.check(text, settings, this::location);
        Composer documents = new Composer(settings, new ParserImpl(settings, new StreamReader(settings, text)));
        ConfigValue found = null;
        while (documents.hasNext()) {
            ConfigValue document = convert(documents.next());
            if (document instanceof ConfigValue.Scalar scalar && scalar.text().isEmpty()) {
                continue;
            }
            if (found != null) {
                throw document.error("a second document starts here; remove the '---' above, or split the file in two");
            }
            found = document;
        }
        return found == null ? new ConfigValue.Scalar(location(0), "") : found;
    }

    private ConfigValue convert(Node node) {
        Location location = location(node.getStartMark());
        if (node.isRecursive()) {
            throw new BadInputException(location, "this value holds an alias of itself; remove the alias");
        }
        if (node instanceof MappingNode mapping) {
            return new ConfigValue.Mapping(location, entries(mapping));
        }
        if (node instanceof SequenceNode sequence) {
            List<ConfigValue> items = new ArrayList<>();
            sequence.getValue().forEach(item -> items.add(convert(item)));
            return new ConfigValue.Sequence(location, List.copyOf(items));
        }
        ScalarNode scalar = (ScalarNode) node;
        return scalar.isPlain() && NULLS.contains(scalar.getValue())
                ? new ConfigValue.Scalar(location, "")
                : text(scalar);
    }

    private ConfigValue.Scalar text(ScalarNode node) {
        ConfigValue.Scalar scalar = new ConfigValue.Scalar(location(node.getStartMark()), node.getValue());
        if (node.isPlain()) {
            YAMLMistakes.inBareWord(scalar.text()).ifPresent(problem -> {
                throw scalar.error(problem);
            });
        }
        return scalar;
    }

    private List<ConfigValue.Entry> entries(MappingNode mapping) {
        Map<String, ConfigValue.Entry> entries = new LinkedHashMap<>();
        List<ConfigValue> merged = new ArrayList<>();
        for (NodeTuple tuple : mapping.getValue()) {
            if (!(tuple.getKeyNode() instanceof ScalarNode keyNode)) {
                throw new BadInputException(
                        location(tuple.getKeyNode().getStartMark()),
                        "a key must be a word, not a list or a mapping; look for doubled or misplaced brackets");
            }
            ConfigValue.Scalar key = text(keyNode);
            ConfigValue value = convert(tuple.getValueNode());
            if (keyNode.isPlain() && key.text().equals("<<")) {
                merged.addAll(value instanceof ConfigValue.Sequence list ? list.items() : List.of(value));
                continue;
            }
            ConfigValue.Entry first = entries.putIfAbsent(key.text(), new ConfigValue.Entry(key, value));
            if (first != null) {
                throw key.error(Text.quote(key.text()) + " is given twice, first on line "
                        + first.key().location().line() + "; remove one");
            }
        }
        // Merge keys left the standard in 1.2, but they are what people use anchors for.
        for (ConfigValue source : merged) {
            if (!(source instanceof ConfigValue.Mapping defaults)) {
                throw source.error("'<<' merges mappings only; give it the alias of one");
            }
            defaults.entries().forEach(entry -> entries.putIfAbsent(entry.key().text(), entry));
        }
        return List.copyOf(entries.values());
    }

    private Location location(Optional<Mark> mark) {
        return location(mark.map(at -> at.getLine() + 1).orElse(0));
    }

    private Location location(int line) {
        return file.isEmpty() ? Location.NOWHERE : new Location(file, line);
    }
}
