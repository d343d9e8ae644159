package io.pixstack.node.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Reads strict JSON into values that know their lines. */
public final class JSON {
    private final String text;
    private final String file;
    private final JsonParser parser;

    private JSON(String text, String file, JsonParser parser) {
        this.text = text;
        this.file = file;
        this.parser = parser;
    }

    /**
     * Reads one document. A key whose value is null is left out.
     *
     * @param file the name for messages
     * @throws BadInputException with the file, the line and the cure
     */
    public static ConfigValue parse(String text, String file) {
        JsonFactory factory = new JsonFactory();
        try (JsonParser first = factory.createParser(text);
                JsonParser second = factory.createParser(text)) {
            new JSON(text, file, first).checkLimits();
            return new JSON(text, file, second).document();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Measures the document before anything is built from it, so that a refusal takes little memory. */
    private void checkLimits() throws IOException {
        try {
            int values = 0;
            int depth = 0;
            do {
                JsonToken token = parser.nextToken();
                if (token == null) {
                    return;
                }
                if (token.isStructEnd()) {
                    depth--;
                } else if (token.isStructStart() && ++depth > FileLimits.DEPTH) {
                    throw new BadInputException(
                            here(), "this is nested more than " + FileLimits.DEPTH + " deep; is it the right file?");
                } else if (token != JsonToken.FIELD_NAME && ++values > FileLimits.VALUES) {
                    throw new BadInputException(
                            here(), "the file holds more than " + FileLimits.VALUES + " values; is it the right one?");
                }
            } while (depth > 0);
        } catch (JsonProcessingException e) {
            throw explain(e);
        }
    }

    private ConfigValue document() throws IOException {
        try {
            parser.nextToken();
            ConfigValue document = value();
            if (parser.nextToken() != null) {
                throw new BadInputException(here(), "this comes after the end of the JSON; remove it");
            }
            return document;
        } catch (JsonProcessingException e) {
            throw explain(e);
        }
    }

    private ConfigValue value() throws IOException {
        Location start = here();
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            List<ConfigValue.Entry> entries = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                ConfigValue.Scalar key = new ConfigValue.Scalar(here(), parser.getText());
                parser.nextToken();
                ConfigValue value = value();
                if (!parser.hasToken(JsonToken.VALUE_NULL)) {
                    entries.add(new ConfigValue.Entry(key, value));
                }
            }
            return new ConfigValue.Mapping(start, entries);
        }
        if (parser.hasToken(JsonToken.START_ARRAY)) {
            List<ConfigValue> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(value());
            }
            return new ConfigValue.Sequence(start, items);
        }
        return new ConfigValue.Scalar(start, parser.hasToken(JsonToken.VALUE_NULL) ? "" : parser.getText());
    }

    private Location here() {
        return new Location(file, parser.currentTokenLocation().getLineNr());
    }

    private BadInputException explain(JsonProcessingException failure) {
        JsonLocation where = Objects.requireNonNullElse(failure.getLocation(), parser.currentLocation());
        Location line = new Location(file, Math.max(0, where.getLineNr()));
        int offset = (int) Math.max(0, Math.min(where.getCharOffset(), text.length()));
        String before = text.substring(0, offset).stripTrailing();
        String after = text.substring(offset);
        String cause = String.valueOf(failure.getOriginalMessage());
        if (failure instanceof JsonEOFException || cause.startsWith("Unexpected end-of-input")) {
            return new BadInputException(line, "the JSON ends too soon; add the missing quote, ']' or '}'");
        }
        if (before.endsWith(",") && (after.startsWith("}") || after.startsWith("]"))) {
            return new BadInputException(
                    new Location(file, (int) before.lines().count()),
                    "JSON allows no comma before '" + after.charAt(0) + "'; remove the last comma on this line");
        }
        if (after.startsWith("/") || after.startsWith("#")) {
            return new BadInputException(line, "JSON allows no comments; remove this one");
        }
        if (after.startsWith("`")) {
            return new BadInputException(line, "JSON has no backquotes; if this is a Markdown fence, remove the line");
        }
        // Jackson's own details are for programmers.
        String plain = cause.replaceAll(" \\(code [^)]*\\)| \\(for \\w+ starting at .*|: enable `.*", "");
        return new BadInputException(
                line, "this is not valid JSON: " + Text.escape(plain) + "; correct it here or just above");
    }
}
