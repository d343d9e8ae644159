package io.pixstack.node.lab.file;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.Schemas;
import io.pixstack.node.file.FileKinds;
import io.pixstack.node.lab.spec.LabSpec;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The keys of one event in a lab file. */
final class EventEntry {
    private enum Outcome {
        SUCCESS,
        FAILURE
    }

    static final OptionType<List<String>> ENDPOINTS = OptionType.listOf(
                    OptionType.of("node:interface", EventEntry::endpoint).withSchema(Schemas.SCALAR))
            .where("two or more endpoints, as in [a:radio, b:radio]", list -> list.size() >= 2);

    private static final Option<Duration> AT = Option.required("at", OptionType.DURATION, "When it happens.");
    private static final Option<String> NODE =
            Option.optional("node", FileKinds.NAME, "The node that runs the command.");
    private static final Option<String> RUN =
            Option.optional("run", OptionType.scalar("a command", String::strip), "A console command.");
    private static final Option<Outcome> EXPECT =
            Option.optional("expect", OptionType.oneOf(Outcome.class), "How the command must end, or the lab fails.");
    private static final Option<List<String>> CUT =
            Option.optional("cut", ENDPOINTS, "Two endpoints whose links fail, both ways. Neither end is told.");
    private static final Option<List<String>> RESTORE =
            Option.optional("restore", ENDPOINTS, "Two endpoints whose links come back.");
    private static final Option<String> STOP =
            Option.optional("stop", FileKinds.NAME, "A node that loses power. It says no goodbye.");
    private static final Option<String> START =
            Option.optional("start", FileKinds.NAME, "A node that starts afresh, with only its stored state.");

    static final List<Option<?>> KEYS = List.of(AT, NODE, RUN, EXPECT, CUT, RESTORE, STOP, START);

    private EventEntry() {}

    static LabSpec.Step parse(ConfigValue written) {
        Options event = Options.parse(written, KEYS);
        List<Option<?>> actions = Stream.<Option<?>>of(RUN, CUT, RESTORE, STOP, START)
                .filter(event::has)
                .toList();
        if (actions.isEmpty()) {
            throw written.error("this event does nothing; add one of run, cut, restore, stop and start");
        }
        Option<?> action = actions.get(0);
        if (actions.size() > 1) {
            throw event.error(
                    actions.get(1),
                    "an event does one thing; give '" + action + "' and '" + actions.get(1) + "' an event each");
        }
        for (Option<?> ofRun : List.of(NODE, EXPECT)) {
            if (event.has(ofRun) && !event.has(RUN)) {
                throw event.error(
                        ofRun,
                        "'" + ofRun + "' goes only with 'run'; remove it. '" + action
                                + "' takes its own value, as in 'stop: b' or 'cut: [a, b]'");
            }
        }
        return new LabSpec.Step(event.get(AT), action(event), event.location(action));
    }

    private static LabSpec.Action action(Options event) {
        if (event.has(CUT)) {
            return new LabSpec.Cut(event.get(CUT));
        }
        if (event.has(RESTORE)) {
            return new LabSpec.Restore(event.get(RESTORE));
        }
        if (event.has(STOP)) {
            return new LabSpec.Stop(event.get(STOP));
        }
        if (event.has(START)) {
            return new LabSpec.Start(event.get(START));
        }
        Boolean mustSucceed = event.find(EXPECT).map(Outcome.SUCCESS::equals).orElse(null);
        return new LabSpec.Run(event.get(NODE), event.get(RUN), mustSucceed);
    }

    private static String endpoint(ConfigValue written) {
        if (written instanceof ConfigValue.Scalar scalar) {
            return scalar.text().strip();
        }
        throw written.error("write an endpoint as node:interface, with no space after the colon, as in a:radio");
    }
}
