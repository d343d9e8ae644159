package io.pixstack.node.lab.file;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.Schemas;
import io.pixstack.node.lab.internal.ns2.ScenarioLimits;
import io.pixstack.sim.media.Field;
import io.pixstack.sim.motion.Movement;
import io.pixstack.sim.motion.RandomWaypoint;
import java.time.Duration;
import java.util.List;

/** The keys of a field that lay its nodes out: {@code line}, {@code grid}, {@code random} and {@code movement}. */
final class Layouts {

    /** The default spacing as a share of the range: neighbours hear each other, and diagonal ones do not. */
    private static final double USUAL_SPACING = 0.8;

    private static final double USUAL_MIN_SPEED = 1;

    private static final Option<Double> SPACING = Option.optional(
            "spacing", Field.DISTANCE, "The distance between neighbours; by default, 0.8 of the range.");
    private static final Option<Integer> COLUMNS = Option.optional(
            "columns",
            OptionType.integer(1, ScenarioLimits.NODES),
            "The nodes in a row; by default, enough for a square.");
    private static final Option<Double> WIDTH = Option.required("width", Field.DISTANCE, "The size along X.");
    private static final Option<Double> HEIGHT = Option.required("height", Field.DISTANCE, "The size along Y.");
    private static final Option<Double> MAX_SPEED = Option.optional(
            "max-speed", OptionType.SPEED, "The top speed of a leg. Without it, the nodes stand still.");
    private static final Option<Double> MIN_SPEED = Option.optional(
            "min-speed",
            OptionType.SPEED.where("a speed above zero, since a slower leg would never end", speed -> speed > 0),
            "The lowest speed, above zero; by default 1m/s, or max-speed if that is less.");
    private static final Option<Duration> PAUSE =
            Option.of("pause", OptionType.DURATION, Duration.ZERO, "The wait before each leg, the first included.");

    private static final Option<Options> LINE =
            Option.optional("line", OptionType.group(List.of(SPACING)), "Lays the nodes out along X, from the origin.");
    private static final Option<Options> GRID =
            Option.optional("grid", OptionType.group(List.of(COLUMNS, SPACING)), "Lays the nodes out row by row.");
    private static final Option<Options> RANDOM = Option.optional(
            "random",
            OptionType.group(List.of(WIDTH, HEIGHT, MAX_SPEED, MIN_SPEED, PAUSE)),
            "Puts the nodes at random places in a rectangle.");

    static final Option<ConfigValue> MOVEMENT = Option.optional(
            "movement",
            OptionType.ANY.withSchema(Schemas.SCALAR),
            "An ns-2 movement file, which places and moves the nodes.");
    static final List<Option<?>> KEYS = List.of(LINE, GRID, RANDOM, MOVEMENT);

    private Layouts() {}

    /** Returns whether a field has a layout, and refuses one that has two. */
    static boolean isGiven(Options field) {
        List<Option<?>> given = KEYS.stream().filter(field::has).toList();
        if (given.size() > 1) {
            throw field.error(
                    given.get(1), "'" + given.get(0) + "' and '" + given.get(1) + "' both place the nodes; remove one");
        }
        return !given.isEmpty();
    }

    /** Returns the movement of a field that names no file. */
    static Movement generate(Options field, int nodes, double range) {
        if (field.has(RANDOM)) {
            return random(field.get(RANDOM), nodes);
        }
        Options rows = field.find(GRID).or(() -> field.find(LINE)).orElse(Options.NONE);
        int columns = field.has(GRID) ? rows.find(COLUMNS).orElse((int) Math.ceil(Math.sqrt(nodes))) : nodes;
        return Movement.grid(nodes, columns, rows.find(SPACING).orElse(USUAL_SPACING * range));
    }

    private static Movement random(Options random, int nodes) {
        for (Option<?> key : List.of(MIN_SPEED, PAUSE)) {
            if (random.has(key) && !random.has(MAX_SPEED)) {
                throw random.error(key, "'" + key + "' is for nodes that move; add 'max-speed', such as 20m/s");
            }
        }
        double fastest = random.find(MAX_SPEED).orElse(0.0);
        if (fastest == 0) {
            return RandomWaypoint.standing(nodes, random.get(WIDTH), random.get(HEIGHT));
        }
        double slowest = random.find(MIN_SPEED).orElse(Math.min(USUAL_MIN_SPEED, fastest));
        if (slowest > fastest) {
            throw random.error(MIN_SPEED, "'min-speed' is above 'max-speed'; lower it");
        }
        return new RandomWaypoint(nodes, random.get(WIDTH), random.get(HEIGHT), slowest, fastest, random.get(PAUSE));
    }
}
