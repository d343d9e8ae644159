package io.pixstack.web;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes the versions of one table as JSON, in pieces that they share. A full inbox is over a megabyte, which would
 * otherwise be written again for each new message, and be held once more by each browser that reads slowly.
 */
final class TableEncoder {
    /** A block ends where a row's hash says so, and thus stays the same when rows come and go elsewhere. */
    private static final int MEAN_ROWS_IN_BLOCK = 37;

    private static final byte[] COMMA = {','};
    private static final byte[] END = "]}".getBytes(StandardCharsets.US_ASCII);

    private Map<List<List<Object>>, byte[]> blocks = Map.of();

    List<byte[]> encode(TableCopy table) {
        byte[] empty = JSONValues.encode(JSONValues.object(
                "summary", table.summary(), "columns", table.columns(), "omitted", table.omitted(), "rows", List.of()));
        List<byte[]> pieces = new ArrayList<>();
        pieces.add(Arrays.copyOf(empty, empty.length - END.length));
        Map<List<List<Object>>, byte[]> used = new HashMap<>();
        for (List<List<Object>> block : split(table.rows())) {
            if (!used.isEmpty()) {
                pieces.add(COMMA);
            }
            pieces.add(used.computeIfAbsent(block, this::json));
        }
        pieces.add(END);
        blocks = used;
        return pieces;
    }

    private static List<List<List<Object>>> split(List<List<Object>> rows) {
        List<List<List<Object>>> parts = new ArrayList<>();
        int start = 0;
        for (int end = 1; end <= rows.size(); end++) {
            if (end == rows.size() || rows.get(end - 1).hashCode() % MEAN_ROWS_IN_BLOCK == 0) {
                parts.add(rows.subList(start, end));
                start = end;
            }
        }
        return parts;
    }

    /** Returns rows without the brackets of their list. */
    private byte[] json(List<List<Object>> block) {
        byte[] known = blocks.get(block);
        if (known != null) {
            return known;
        }
        byte[] list = JSONValues.encode(block);
        return Arrays.copyOfRange(list, 1, list.length - 1);
    }
}
