package io.pixstack.web;

import static io.pixstack.web.JSONValues.object;

import io.pixstack.api.ChannelLoad;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A station's state as JSON, in sections that are written once and remember when they last changed. A browser's cursor
 * says which it has seen, so nothing is kept for any one browser.
 */
final class State {
    static final int FRAMES_KEPT = 200;

    private static final List<String> TABLES_SHOWN = Stream.of(List.of("stations"), NodeReader.BOXES, NodeReader.ROUTES)
            .flatMap(List::stream)
            .toList();

    private static final byte[] COMMA = ascii(",");

    /** A value, its JSON, and the version of the state in which it came. */
    private record Piece(@Nullable Object value, List<byte[]> json, long version) {}

    private final String station;
    private final Meanings meanings;
    private final Map<String, Piece> sections = new LinkedHashMap<>();
    private final Map<String, Piece> tables = new LinkedHashMap<>();
    private final Map<String, TableEncoder> encoders = new HashMap<>();
    private final Deque<Piece> frames = new ArrayDeque<>();
    private DropHistory drops;

    /** Begins every cursor, and changes when the station or the whole program restarts. */
    private String epoch = newEpoch();

    private Optional<Object> life = Optional.empty();
    private long version;
    private long framesSeen;
    private long now;

    State(String station, Meanings meanings) {
        this.station = station;
        this.meanings = meanings;
        drops = new DropHistory(meanings);
    }

    void update(Snapshot snapshot) {
        Optional<Object> newLife = snapshot.reading().map(Reading::life);
        if (!newLife.equals(life)) {
            life = newLife;
            epoch = newEpoch();
            tables.clear();
            encoders.clear();
            frames.clear();
            drops = new DropHistory(meanings);
        }
        version++;
        Reading reading = snapshot.reading().orElseGet(() -> Reading.ofNothing(now));
        now = reading.now();
        put(sections, "lab", snapshot.lab().orElse(null));
        put(
                sections,
                "can",
                object(
                        "ping",
                        reading.commands().contains("ping"),
                        "message",
                        reading.commands().contains("msg"),
                        "beacon",
                        reading.sendsBeacons(),
                        "power",
                        snapshot.lab().isPresent()));
        put(sections, "channels", reading.links().stream().map(State::channel).toList());
        put(
                sections,
                "map",
                life.isPresent() ? MapSources.draw(station, reading).toJSON() : new MeshMap().toJSON());
        put(sections, "drops", drops.update(reading));
        put(sections, "pings", reading.pings().stream().map(State::ping).toList());
        for (String name : TABLES_SHOWN) {
            TableCopy table = reading.tables().get(name);
            if (table != null) {
                TableEncoder encoder = encoders.computeIfAbsent(name, unused -> new TableEncoder());
                put(tables, name, table, () -> encoder.encode(table));
            } else if (encoders.remove(name) != null) {
                put(tables, name, null);
            }
        }
        reading.frames().forEach(this::add);
    }

    /** Returns the pieces of a JSON object with all that is newer than a cursor. Any text may be given as one. */
    List<byte[]> since(String cursor) {
        long seen = versionOf(cursor);
        byte[] head = JSONValues.encode(object(
                "cursor",
                epoch + version,
                "reset",
                seen == 0,
                "station",
                station,
                "running",
                life.isPresent(),
                "now",
                now));
        List<byte[]> body = new ArrayList<>();
        body.add(Arrays.copyOf(head, head.length - 1));
        sections.forEach((name, piece) -> {
            if (piece.version > seen) {
                body.add(ascii(",\"" + name + "\":"));
                body.addAll(piece.json);
            }
        });
        List<byte[]> newTables = new ArrayList<>();
        tables.forEach((name, piece) -> {
            if (piece.version > seen) {
                newTables.add(ascii((newTables.isEmpty() ? "\"" : ",\"") + name + "\":"));
                newTables.addAll(piece.json);
            }
        });
        enclose(body, ",\"tables\":{", newTables, "}", seen == 0);
        List<byte[]> newFrames = new ArrayList<>();
        for (Piece frame : frames) {
            if (frame.version > seen) {
                if (!newFrames.isEmpty()) {
                    newFrames.add(COMMA);
                }
                newFrames.addAll(frame.json);
            }
        }
        enclose(body, ",\"frames\":[", newFrames, "]", seen == 0);
        body.add(ascii("}"));
        return body;
    }

    private static void enclose(List<byte[]> body, String start, List<byte[]> inside, String end, boolean evenIfEmpty) {
        if (evenIfEmpty || !inside.isEmpty()) {
            body.add(ascii(start));
            body.addAll(inside);
            body.add(ascii(end));
        }
    }

    /** Returns 0 for a cursor that this state did not give. */
    private long versionOf(String cursor) {
        try {
            long seen = cursor.startsWith(epoch) ? Long.parseLong(cursor.substring(epoch.length())) : 0;
            return seen < 0 || seen > version ? 0 : seen;
        } catch (NumberFormatException e) {
            return 0;
        }
    }

    private void put(Map<String, Piece> pieces, String name, @Nullable Object value) {
        put(pieces, name, value, () -> List.of(JSONValues.encode(value)));
    }

    private void put(Map<String, Piece> pieces, String name, @Nullable Object value, Supplier<List<byte[]>> json) {
        Piece before = pieces.get(name);
        if (before == null || !Objects.equals(before.value, value)) {
            pieces.put(name, new Piece(value, json.get(), version));
        }
    }

    private void add(Reading.Frame frame) {
        if (frames.size() == FRAMES_KEPT) {
            frames.removeFirst();
        }
        byte[] json = JSONValues.encode(object(
                "n", ++framesSeen,
                "time", frame.time(),
                "interface", frame.interfaceName(),
                "sent", frame.sent(),
                "bytes", frame.bytes().length,
                "text", meanings.of(frame),
                "skipped", frame.skipped()));
        frames.addLast(new Piece(null, List.of(json), version));
    }

    private static Object channel(Reading.Link link) {
        return object(
                "interface", link.name(),
                "state", link.state(),
                "address", link.address(),
                "callsign", link.linkAddress(),
                "busy", percent(link, ChannelLoad::busy),
                "heard", percent(link, ChannelLoad::heard),
                "sent", percent(link, ChannelLoad::sent));
    }

    private static @Nullable Long percent(Reading.Link link, ToDoubleFunction<ChannelLoad> share) {
        return link.load()
                .map(load -> Math.round(100 * share.applyAsDouble(load)))
                .orElse(null);
    }

    private static Object ping(Reading.Ping ping) {
        return object("id", ping.id(), "to", ping.to(), "state", ping.state(), "lines", ping.lines());
    }

    private static String newEpoch() {
        return Long.toUnsignedString(ThreadLocalRandom.current().nextLong(), Character.MAX_RADIX) + "-";
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
