package io.pixstack.cli;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.file.LabOverrides;
import io.pixstack.node.lab.sweep.Dimension;
import io.pixstack.node.lab.sweep.Plan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that say which labs a sweep runs. */
final class SweepSource {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}/]+)}");
    private static final String LAB = "lab";
    private static final String MOVEMENT = "movement";
    private static final String TRAFFIC = "traffic";

    @Parameters(paramLabel = "FILE", description = "Lab files; with --merge, the output of shards.")
    List<String> files = new ArrayList<>();

    @Option(
            names = "--movement",
            arity = "1..*",
            paramLabel = "FILE",
            description = "In place of lab files: ns-2 movement files. A file's name may hold {seed} or {KEY}.")
    List<String> movements = new ArrayList<>();

    @Option(
            names = "--traffic",
            arity = "1..*",
            paramLabel = "FILE",
            description = "With --movement: ns-2 files of CBR or FTP traffic.")
    List<String> traffics = new ArrayList<>();

    @Option(names = "--seeds", paramLabel = "LIST", description = "The seeds, as in 1..10 or 3,5,8. By default 1..5.")
    String seeds = "1..5";

    @Option(
            names = "--vary",
            paramLabel = "KEY=A,B,C",
            description = "Try each of these values; KEY is as for --set. Repeatable.")
    List<String> varied = new ArrayList<>();

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = LabSource.SET_HELP)
    List<String> settings = new ArrayList<>();

    @Option(names = "--duration", paramLabel = "T", description = "Replace the file's duration, as in 90s or 2h.")
    @Nullable
    String duration;

    /** Several files of one kind are a dimension, and come before those of {@code --vary}. */
    Plan plan() {
        List<Dimension> dimensions = new ArrayList<>();
        for (String kind : List.of(LAB, MOVEMENT, TRAFFIC)) {
            if (given(kind).size() > 1) {
                dimensions.add(new Location(flag(kind), 0).attempt(() -> new Dimension(kind, given(kind))));
            }
        }
        LabOverrides fixed = LabOverrides.parse(settings);
        if (fixed.changes("seed")) {
            throw new BadInputException(new Location("--set seed", 0), "a sweep takes its seeds from --seeds");
        }
        for (String written : varied) {
            Dimension dimension = new Location("--vary", 0).attempt(() -> Dimension.parse(written));
            if (fixed.changes(dimension.name())
                    || (duration != null && dimension.name().equalsIgnoreCase("duration"))) {
                throw new BadInputException(Text.quote(dimension.name()) + " is both set and varied; choose one");
            }
            dimensions.add(dimension);
        }
        return new Plan(dimensions, new Location("--seeds", 0).attempt(() -> Dimension.seeds(seeds)));
    }

    /** Returns what all runs have in common, as it was typed. */
    String setup() {
        List<String> words = new ArrayList<>();
        for (String kind : List.of(LAB, MOVEMENT, TRAFFIC)) {
            if (given(kind).size() == 1) {
                words.add((kind.equals(LAB) ? "" : kind + " ") + given(kind).get(0));
            }
        }
        words.addAll(settings);
        if (duration != null) {
            words.add("duration=" + duration);
        }
        return String.join(", ", words);
    }

    /** Returns the arguments with which {@code pixstack lab} would make this run, but for the seed. */
    LabSource lab(Plan.Trial trial) {
        LabSource lab = new LabSource();
        lab.file = path(LAB, trial);
        lab.movement = path(MOVEMENT, trial);
        lab.traffic = path(TRAFFIC, trial);
        lab.duration = duration;
        lab.settings = settings;
        lab.varied = new LinkedHashMap<>(trial.values());
        lab.varied.keySet().removeIf(name -> given(name).size() > 1 || isInAName(name));
        return lab;
    }

    /** Returns whether a file's name stands for one file for each value of something. */
    boolean isInAName(String name) {
        return Stream.of(files, movements, traffics)
                .flatMap(List::stream)
                .anyMatch(file -> file.contains("{" + name + "}"));
    }

    private @Nullable Path path(String kind, Plan.Trial trial) {
        List<String> given = given(kind);
        if (given.isEmpty()) {
            return null;
        }
        String pattern =
                given.size() == 1 ? given.get(0) : requireNonNull(trial.values().get(kind));
        String name = PLACEHOLDER
                .matcher(pattern)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group(1).equals("seed")
                                ? Long.toString(trial.seed())
                                : trial.values().getOrDefault(found.group(1), found.group())));
        Path path = Path.of(name);
        Matcher unknown = PLACEHOLDER.matcher(name);
        if (unknown.find() && !Files.exists(path)) {
            throw new BadInputException(
                    new Location(pattern, 0),
                    unknown.group() + " has no values; add --vary " + unknown.group(1) + "=A,B,C");
        }
        if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
            throw new BadInputException(
                    new Location(name, 0), "each run reads this again, so it cannot be a pipe; save it as a file");
        }
        return path;
    }

    private List<String> given(String kind) {
        return switch (kind) {
            case LAB -> files;
            case MOVEMENT -> movements;
            case TRAFFIC -> traffics;
            default -> List.of();
        };
    }

    private static String flag(String kind) {
        return kind.equals(LAB) ? "FILE" : "--" + kind;
    }
}
