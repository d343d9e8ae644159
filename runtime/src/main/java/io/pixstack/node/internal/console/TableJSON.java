package io.pixstack.node.internal.console;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.pixstack.api.util.Text;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes a table as a JSON array with an object for each row. */
final class TableJSON {
    private static final JsonFactory FACTORY =
            JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    private TableJSON() {}

    /** Returns lines of printable ASCII, which a console passes on as they are. */
    static List<String> lines(List<Map<String, Object>> rows) {
        List<String> lines = new ArrayList<>(List.of("["));
        for (int i = 0; i < rows.size(); i++) {
            lines.add("  " + object(rows.get(i)) + (i + 1 < rows.size() ? "," : ""));
        }
        lines.add("]");
        return lines;
    }

    private static String object(Map<String, Object> row) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(text)) {
            json.writeStartObject();
            for (Map.Entry<String, Object> cell : row.entrySet()) {
                json.writeFieldName(cell.getKey().replaceAll("[- ]", "_"));
                write(json, cell.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().replace("\u007f", "\\u007F");
    }

    private static void write(JsonGenerator json, Object value) throws IOException {
        if (value instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(json, item);
            }
            json.writeEndArray();
        } else if (value instanceof Duration time) {
            json.writeNumber(BigDecimal.valueOf(time.toMillis(), 3));
        } else if (value instanceof Integer
                || value instanceof Long
                || value instanceof Double
                || value instanceof Boolean) {
            json.writeObject(value);
        } else if (value.equals("") || value.equals("-")) {
            json.writeNull();
        } else {
            json.writeString(value instanceof String text ? text : Text.value(value));
        }
    }
}
