package io.pixstack.node.lab.shell;

import io.pixstack.api.Route;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.Conversation;
import io.pixstack.api.util.Text;
import io.pixstack.node.CommandInput;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.report.Summary;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The commands by which a person drives a lab. Time passes only while one of them runs. */
public final class LabShell {
    /** How a line ended. */
    public enum Outcome {
        SUCCEEDED,
        FAILED,
        /** The line was blank, or a comment. */
        NOTHING,
        QUIT
    }

    private static final List<String> VERBS =
            List.of("wait", "cut", "restore", "stop", "start", "pingall", "results", "help", "q");
    private static final List<String> HELP = List.of(
            "NODE COMMAND  run a console command on a node, as in 'a ping c'; 'NODE help' lists them",
            "wait T        let time pass, as in 'wait 30s'",
            "cut A B       cut the link between two nodes or interfaces, as in 'cut a:radio b:radio'",
            "restore A B   bring a link back",
            "stop NODE     cut a node's power",
            "start NODE    start a stopped node afresh",
            "pingall       find out which nodes reach which",
            "results       print the totals so far",
            "help          print this",
            "q             leave");

    /** Longer than the gaps between a routing protocol's triggered updates. */
    private static final Duration QUIET = Duration.ofSeconds(1);

    private static final int MOST_QUIET_PERIODS = 60;

    private final Lab lab;
    private final List<String> nodes;
    private final Consumer<String> out;

    public LabShell(Lab lab, Consumer<String> out) {
        this.lab = lab;
        this.nodes = lab.spec().nodes().stream().map(NodeSpec::name).toList();
        this.out = out;
    }

    /**
     * Runs one line.
     *
     * @throws BadInputException if it makes no sense; the lab is none the worse
     */
    public Outcome run(String line) {
        return run(line, (node, command) -> lab.command(node, command, out));
    }

    /**
     * Runs one line as {@link #run(String)} does, and lets a node's command read the lines that follow it.
     *
     * @param lines gives each line that the command wants, or nothing at the end of the input
     */
    public Outcome run(String line, CommandInput input, Supplier<Optional<String>> lines) {
        return run(line, (node, command) -> lab.command(node, command, out, input, lines));
    }

    private Outcome run(String line, BiPredicate<String, String> onNode) {
        String[] parts = line.strip().split("[\\s\\p{Zs}]+", 2);
        String first = parts[0];
        String rest = parts.length > 1 ? parts[1] : "";
        List<String> words = rest.isEmpty() ? List.of() : List.of(rest.split("[\\s\\p{Zs}]+"));
        if (first.isEmpty() || first.startsWith("#") || first.equals(Conversation.END)) {
            return Outcome.NOTHING;
        }
        if (isNodeCommand(first, words)) {
            return onNode.test(first, rest) ? Outcome.SUCCEEDED : Outcome.FAILED;
        }
        switch (first.toLowerCase(Locale.ROOT)) {
            case "wait" -> {
                require(!words.isEmpty(), "wait T, as in 'wait 30s'");
                lab.runFor(OptionType.DURATION.parse(rest));
            }
            case "cut" -> lab.cut(word(words, 0, "cut A B"), word(words, 1, "cut A B"));
            case "restore" -> lab.restore(word(words, 0, "restore A B"), word(words, 1, "restore A B"));
            case "stop" -> lab.stop(word(words, 0, "stop NODE"));
            case "start" -> lab.start(word(words, 0, "start NODE"));
            case "pingall" -> {
                require(words.isEmpty(), "pingall");
                return pingAll();
            }
            case "results" -> Summary.of(lab).forEach(out);
            case "help", "?" -> help();
            case "q", "quit", "exit" -> {
                return Outcome.QUIT;
            }
            default -> throw unknown(first, line);
        }
        return Outcome.SUCCEEDED;
    }

    /** Lets time pass until the route tables stand still, if any node runs a protocol other than the implied ones, such as IP. */
    public void settle() {
        boolean routing = lab.spec().nodes().stream()
                .filter(node -> lab.isRunning(node.name()))
                .anyMatch(node -> node.protocols().stream()
                        .anyMatch(part -> !part.provider().isImplied(lab.stack(node.name()))));
        for (int period = 0; routing && period < MOST_QUIET_PERIODS; period++) {
            List<Route> before = routes();
            lab.runFor(QUIET);
            if (routes().equals(before)) {
                return;
            }
        }
    }

    /** Returns the words that could follow those that are typed. */
    public List<String> completions(List<String> words) {
        if (words.isEmpty()) {
            return Stream.concat(nodes.stream(), VERBS.stream()).toList();
        }
        if (!isNode(words.get(0))) {
            return List.of("cut", "restore", "stop", "start").contains(words.get(0)) ? nodes : List.of();
        }
        try {
            return lab.console(words.get(0)).completions(words.subList(1, words.size()));
        } catch (BadInputException stopped) {
            return List.of();
        }
    }

    /** If a node has a verb's name, the line is the verb only when its next word is a node or a time. */
    private boolean isNodeCommand(String first, List<String> words) {
        if (!isNode(first) || words.isEmpty()) {
            return false;
        }
        String next = words.get(0);
        return !VERBS.contains(first) || !(nodes.contains(next.split(":", 2)[0]) || Character.isDigit(next.charAt(0)));
    }

    /** A node's callsign or address does for its name, unless it spells a verb. */
    private boolean isNode(String word) {
        try {
            return nodes.contains(word)
                    || (!VERBS.contains(word.toLowerCase(Locale.ROOT)) && nodes.contains(lab.nameOf(word)));
        } catch (BadInputException unknown) {
            return false;
        }
    }

    private List<Route> routes() {
        return nodes.stream()
                .filter(lab::isRunning)
                .flatMap(node -> lab.stack(node).routes().all().stream())
                .toList();
    }

    private Outcome pingAll() {
        settle();
        long reached = 0;
        for (String from : nodes) {
            List<String> missed = nodes.stream()
                    .filter(to -> !to.equals(from) && !lab.reaches(from, to))
                    .toList();
            if (Thread.currentThread().isInterrupted()) {
                return Outcome.FAILED;
            }
            if (!missed.isEmpty()) {
                out.accept(from + " cannot reach " + String.join(", ", missed));
            }
            reached += nodes.size() - 1 - missed.size();
        }
        long pairs = (long) nodes.size() * (nodes.size() - 1);
        out.accept(reached + "/" + pairs + " pairs reachable");
        return reached == pairs ? Outcome.SUCCEEDED : Outcome.FAILED;
    }

    private void help() {
        HELP.forEach(out);
        out.accept("The nodes are " + String.join(", ", nodes) + ".");
    }

    private BadInputException unknown(String first, String line) {
        if (isNode(first)) {
            return new BadInputException("add a command after the node's name; '" + first + " help' lists them");
        }
        if (nodes.stream().anyMatch(node -> completions(List.of(node)).contains(first))) {
            return new BadInputException(Text.quote(first) + " runs on a node; put the node's name first, as in "
                    + Text.quote(nodes.get(0) + " " + line.strip()));
        }
        return new BadInputException(
                "unknown node or command " + Text.quote(first) + "; " + Text.suggest(first, completions(List.of())));
    }

    private static String word(List<String> words, int index, String usage) {
        long wanted = usage.chars().filter(c -> c == ' ').count();
        require(words.size() == wanted, usage);
        return words.get(index);
    }

    private static void require(boolean fits, String usage) {
        if (!fits) {
            throw new BadInputException("usage: " + usage);
        }
    }
}
