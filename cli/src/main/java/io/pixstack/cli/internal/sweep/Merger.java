package io.pixstack.cli.internal.sweep;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.node.internal.UserFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of one sweep from its shards' files. A file may hold several shards, one after another. */
public final class Merger {
    private static final int MAX_BYTES = 128 << 20;
    private static final int MISSING_SHOWN = 10;

    private final SortedMap<Integer, Row> rows = new TreeMap<>();
    private final SortedMap<Integer, Location> places = new TreeMap<>();
    private @Nullable Heading heading;

    /** Takes a file of runs, and refuses a damaged line, a run that is there already, or one of another sweep. */
    public void read(Path file) {
        List<String> dimensions = null;
        int number = 0;
        for (String line : UserFiles.readText(file, MAX_BYTES).lines().toList()) {
            Location place = new Location(file.toString(), ++number);
            if (line.isBlank()) {
                continue;
            }
            List<String> cells = cells(line, place);
            dimensions = SweepCSV.dimensionsIn(cells).orElse(dimensions);
            if (dimensions == null) {
                throw new BadInputException(
                        place, "this is not a table of runs; merge what 'sweep --shard' or 'sweep --per-run' printed");
            }
            if (SweepCSV.dimensionsIn(cells).isEmpty()) {
                add(parse(dimensions, cells, place), place);
            }
        }
    }

    public Heading heading() {
        if (heading == null) {
            throw new BadInputException("these files hold no runs; look at what their shards wrote on standard error");
        }
        return heading;
    }

    /** Returns the rows in the order of their numbers. */
    public List<Row> rows() {
        return List.copyOf(rows.values());
    }

    /** Says which runs are missing, if any are. */
    public Optional<String> gaps() {
        int runs = heading().runs();
        int missing = runs - rows.size();
        String first = IntStream.rangeClosed(1, runs)
                .filter(number -> !rows.containsKey(number))
                .limit(MISSING_SHOWN)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(", "));
        return Optional.of(missing + " of " + runs + (missing == 1 ? " runs is" : " runs are") + " missing (" + first
                        + (missing > MISSING_SHOWN ? ", ...)" : ")"))
                .filter(text -> missing > 0);
    }

    private void add(Map.Entry<Heading, Row> found, Location place) {
        if (heading != null && !heading.equals(found.getKey())) {
            throw new BadInputException(
                    place,
                    "this run is from another sweep than " + places.get(places.firstKey())
                            + "; give every shard the same arguments and the same files");
        }
        heading = found.getKey();
        Row row = found.getValue();
        Location earlier = places.putIfAbsent(row.number(), place);
        if (earlier != null) {
            throw new BadInputException(
                    place, "run " + row.number() + " is also at " + earlier + "; name each shard once");
        }
        rows.put(row.number(), row);
    }

    private static List<String> cells(String line, Location place) {
        try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(line)) {
            return reader.stream().findFirst().map(CsvRecord::getFields).orElse(List.of());
        } catch (IOException | CsvParseException e) {
            throw damaged(place);
        }
    }

    private static Map.Entry<Heading, Row> parse(List<String> dimensions, List<String> cells, Location place) {
        try {
            return SweepCSV.parseRun(dimensions, cells);
        } catch (IllegalArgumentException e) {
            throw damaged(place);
        }
    }

    private static BadInputException damaged(Location place) {
        return new BadInputException(
                place, "this line is damaged or cut short; run its shard again, or remove the line");
    }
}
