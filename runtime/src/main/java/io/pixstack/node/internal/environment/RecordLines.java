package io.pixstack.node.internal.environment;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines of a file of records. The first gives the version, and each other is one commit: a JSON object that has, for
 * each key, the record's fields or {@code null} to remove it. No part of such a line is a line, so a torn one is seen.
 */
final class RecordLines {
    static final int VERSION = 1;
    static final String HEADER = "{\"pixstack-records\":" + VERSION + "}\n";

    private static final Pattern ANY_HEADER = Pattern.compile("\\{\\s*\"pixstack-records\"\\s*:\\s*([0-9]{1,9})\\b");
    private static final JsonFactory JSON = new JsonFactory();

    /** A key that is both written and removed is written. */
    record Commit(Map<String, Map<String, String>> written, Set<String> removed) {
        Commit {
            Map<String, Map<String, String>> copies = new TreeMap<>();
            written.forEach((key, fields) -> copies.put(key, Map.copyOf(fields)));
            written = copies;
            removed = new TreeSet<>(removed);
            removed.removeAll(written.keySet());
        }

        void applyTo(Map<String, Map<String, String>> records) {
            removed.forEach(records::remove);
            records.putAll(written);
        }
    }

    private RecordLines() {}

    static OptionalInt version(String line) {
        Matcher header = ANY_HEADER.matcher(line);
        return header.lookingAt() ? OptionalInt.of(Integer.parseInt(header.group(1))) : OptionalInt.empty();
    }

    static byte[] write(Commit commit) {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try (JsonGenerator json = JSON.createGenerator(line)) {
            json.writeStartObject();
            for (String key : commit.removed()) {
                json.writeNullField(key);
            }
            for (var record : commit.written().entrySet()) {
                json.writeObjectFieldStart(record.getKey());
                for (var field : new TreeMap<>(record.getValue()).entrySet()) {
                    json.writeStringField(field.getKey(), field.getValue());
                }
                json.writeEndObject();
            }
            json.writeEndObject();
            json.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return line.toByteArray();
    }

    /** Returns nothing unless the line is one whole commit. */
    static Optional<Commit> read(String line) {
        Map<String, Map<String, String>> written = new HashMap<>();
        Set<String> removed = new HashSet<>();
        try (JsonParser json = JSON.createParser(line)) {
            require(json.nextToken() == JsonToken.START_OBJECT);
            for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
                if (json.nextToken() == JsonToken.VALUE_NULL) {
                    removed.add(key);
                } else {
                    written.put(key, readFields(json));
                }
            }
            require(json.nextToken() == null);
            return Optional.of(new Commit(written, removed));
        } catch (IOException damaged) {
            return Optional.empty();
        }
    }

    private static Map<String, String> readFields(JsonParser json) throws IOException {
        require(json.hasToken(JsonToken.START_OBJECT));
        Map<String, String> fields = new HashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            require(json.nextToken() == JsonToken.VALUE_STRING);
            fields.put(name, json.getText());
        }
        return fields;
    }

    private static void require(boolean wellFormed) throws IOException {
        if (!wellFormed) {
            throw new IOException("not a commit");
        }
    }
}
