package io.pixstack.it;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;

/** Real Dire Wolf modems, joined by audio, in a network namespace of their own. */
public final class RadioBench implements AutoCloseable {
    private static final Duration TO_START = Duration.ofSeconds(60);

    private final Child bench;
    private final Map<String, String> environment = new HashMap<>();
    private final List<Child> children = new CopyOnWriteArrayList<>();

    /** Starts the modems. Each pair, such as {@code A:B}, hear each other. */
    public RadioBench(int baud, String... pairs) {
        this(baud, List.of(), pairs);
    }

    /** The same, with further options of {@code tools/radio-bench}, such as {@code --loss 10}. */
    public RadioBench(int baud, List<String> options, String... pairs) {
        Peers.require("direwolf", "direwolf");
        Peers.require("python3", "python3");
        Peers.require("nsenter", "util-linux");
        Peers.require(
                Child.run(TO_START, List.of("unshare", "--net", "--map-root-user", "true"))
                                .status()
                        == 0,
                "this user may not make network namespaces");
        List<String> command = new ArrayList<>(
                List.of(Project.ROOT.resolve("tools/radio-bench").toString(), "--baud", "" + baud, "--hears"));
        command.addAll(List.of(pairs));
        command.addAll(options);
        command.addAll(List.of("--", "sh", "-c", "env | grep ^RADIO_; echo RADIO_READY=$(id -u); exec cat"));
        bench = new Child(command);
        while (!environment.containsKey("READY")) {
            Matcher variable = bench.await("^RADIO_(\\w+)=(.*)", TO_START);
            environment.put(variable.group(1), variable.group(2));
        }
    }

    public String tcp(String station) {
        return "127.0.0.1:" + environment.get(station + "_KISS_PORT");
    }

    /** The TCP port of a modem's own AGW server, behind which is Dire Wolf's connected mode. */
    public int agwPort(String station) {
        return Integer.parseInt(environment.get(station + "_AGW_PORT"));
    }

    /** The callsign under which a modem digipeats. */
    public String callsign(String station) {
        return "TNC"
                + List.of(environment.getOrDefault("STATIONS", "").split(" ")).indexOf(station);
    }

    public String pseudoTerminal(String station) {
        return environment.get(station + "_PTY");
    }

    /** Dire Wolf's log, which shows each frame that the station sent or heard. */
    public String log(String station) {
        return environment.get(station + "_LOG");
    }

    /** The file that has a line of time, station and "on" or "off" for each keying. */
    public String airLog() {
        return environment.get("AIR_LOG");
    }

    /** Starts a command beside the modems. It ends with the bench. */
    public Child start(List<String> command) {
        List<String> entered = new ArrayList<>(List.of("nsenter", "--target", "" + bench.pid(), "--net"));
        if (!System.getProperty("user.name").equals("root")) {
            entered.addAll(List.of("--user", "--preserve-credentials"));
        }
        entered.addAll(command);
        Child child = new Child(entered);
        children.add(child);
        return child;
    }

    @Override
    public void close() {
        children.forEach(Child::close);
        bench.close();
    }
}
