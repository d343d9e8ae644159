package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The commands of a traffic file. */
final class TrafficReader {
    private static final int MOST_WARNINGS = 5;

    private final Agents agents = new Agents();
    private final Map<String, CBRSource> cbrByName = new HashMap<>();
    private final Map<String, FTPSource> ftpByName = new HashMap<>();
    private final List<CBRSource> cbrSources = new ArrayList<>();
    private final List<FTPSource> ftpSources = new ArrayList<>();
    private final Map<Agent, TCPSender> senders = new LinkedHashMap<>();
    private final CBRSource usualSource = new CBRSource(CBRSource.CLASS, Location.NOWHERE);
    private final List<String> warnings = new ArrayList<>();
    private int warningCount;
    private int entries;

    void accept(TclCommand command) {
        String subject = command.word(0);
        if (command.isTimed()) {
            double at = command.time();
            for (TclCommand deferred : command.deferred()) {
                order(deferred, at);
            }
        } else if (subject.equals("set")
                && command.size() == 3
                && command.word(2).startsWith("[")) {
            create(command);
        } else if (command.isForSimulator() && command.calls("attach-agent", 4)) {
            agents.get(command, 3).node = end(command, 2);
        } else if (command.isNode(0) && command.calls("attach", 3)) {
            agents.get(command, 2).node = end(command, 0);
        } else if (command.isForSimulator() && command.calls("connect", 4)) {
            connect(agents.get(command, 2), agents.get(command, 3));
        } else if (command.calls("attach-agent", 3) || (command.calls("attach", 3) && ftpByName.containsKey(subject))) {
            attach(subject, agents.get(command, 2), command);
        } else if (command.calls("set", 4) && !command.isNode(0)) {
            set(command);
        } else if (ftpByName.containsKey(subject)
                || agents.has(subject)
                || (command.size() == 2 && subject.startsWith("$") && !command.isForSimulator())) {
            order(command, 0);
        } else {
            throw notUnderstood(command);
        }
    }

    TrafficFile finish(String file) {
        if (cbrSources.isEmpty() && ftpSources.isEmpty() && senders.isEmpty()) {
            throw new BadInputException(
                    new Location(file, 0),
                    "there are no flows here; a traffic file has lines such as 'set cbr_(0) [new " + CBRSource.CLASS
                            + "]'");
        }
        List<TrafficFile.Flow> flows = new ArrayList<>();
        cbrSources.forEach(source -> source.addFlows(flows, this::warn));
        ftpSources.forEach(source -> senderOf(source.requireAgent()).addAll(source.orders()));
        senders.values().forEach(sender -> sender.addFlows(flows, this::warn));
        if (warningCount > MOST_WARNINGS + 1) {
            warnings.set(
                    MOST_WARNINGS,
                    Text.escape(file) + ": there are " + (warningCount - MOST_WARNINGS) + " more such warnings");
        }
        warnOfRecovery();
        return new TrafficFile(flows, warnings);
    }

    private void warn(String warning) {
        if (warningCount++ <= MOST_WARNINGS) {
            warnings.add(warning);
        }
    }

    private void warnOfRecovery() {
        senders.keySet().stream()
                .filter(agent ->
                        agent.peer != null && !(agent.type.endsWith("/Sack1") && agent.peer.type.contains("/Sack1")))
                .findFirst()
                .ifPresent(agent -> warnings.add(agent.location.message(
                        "the lab's TCP recovers from loss by selective acknowledgements, unlike this " + agent.type
                                + " with its sink; ns-2's nearest are Agent/TCP/Sack1 and Agent/TCPSink/Sack1")));
    }

    /** Obeys {@code set NAME [...]}. */
    private void create(TclCommand command) {
        List<TclCommand> inside = command.inside(2);
        if (inside.size() != 1) {
            throw notUnderstood(command);
        }
        count(command);
        String name = command.word(1);
        TclCommand maker = inside.get(0);
        if (maker.size() == 2 && maker.word(0).equals("new")) {
            create(name, maker.word(1), command);
        } else if (maker.calls("attach-source", 3) || maker.calls("attach-app", 3)) {
            Agent agent = agents.get(maker, 0);
            create(name, (maker.word(1).equals("attach-app") ? "Application/" : "Source/") + maker.bare(2), command);
            attach("$" + name, agent, command);
        } else if (maker.isForSimulator() && maker.calls("create-connection", 7)) {
            Agent sender = agent(name, "Agent/" + maker.bare(2), command);
            Agent sink = agent(name + "'s sink", "Agent/" + maker.bare(4), command);
            sender.node = end(maker, 3);
            sink.node = end(maker, 5);
            connect(sender, sink);
            forget(name);
            agents.name(sender);
        } else {
            throw notUnderstood(command);
        }
    }

    private void create(String name, String type, TclCommand command) {
        forget(name);
        if (type.equals(CBRSource.CLASS)) {
            CBRSource source = usualSource.copy(name, command.location());
            cbrByName.put("$" + name, source);
            cbrSources.add(source);
        } else if (type.equals(FTPSource.CLASS) || type.equals(FTPSource.OLDER_CLASS)) {
            FTPSource source = new FTPSource(name, type, command.location());
            ftpByName.put("$" + name, source);
            ftpSources.add(source);
        } else {
            agents.name(agent(name, type, command));
        }
        if (cbrSources.size() + ftpSources.size() > ScenarioLimits.FLOWS) {
            throw tooMany(command);
        }
    }

    private Agent agent(String name, String type, TclCommand command) {
        Agent agent = agents.create(name, type, command).orElseThrow(() -> unknownClass(type, command));
        if (agent.kind == Agent.Kind.TCP) {
            senders.put(agent, new TCPSender(agent));
        }
        return agent;
    }

    private void forget(String name) {
        agents.forget(name);
        cbrByName.remove("$" + name);
        ftpByName.remove("$" + name);
    }

    private static TrafficFile.End end(TclCommand command, int index) {
        return new TrafficFile.End(command.node(index), command.location());
    }

    private static void connect(Agent one, Agent other) {
        one.peer = other;
        other.peer = one;
    }

    private void attach(String source, Agent agent, TclCommand command) {
        FTPSource ftp = ftpByName.get(source);
        if (ftp == null) {
            cbrSource(source, command).agent = suitable(agent, Agent.Kind.UDP, command);
        } else {
            ftp.agent = suitable(agent, Agent.Kind.TCP, command);
        }
    }

    private static Agent suitable(Agent agent, Agent.Kind wanted, TclCommand command) {
        if (agent.kind == wanted) {
            return agent;
        }
        boolean sends = agent.kind == Agent.Kind.UDP || agent.kind == Agent.Kind.TCP;
        throw command.error(Text.quote(agent.name)
                + (sends ? " is an " + agent.type + ", but CBR runs only over UDP and FTP over TCP" : " only receives")
                + "; attach the source to an " + (wanted == Agent.Kind.TCP ? Agent.TCP : Agent.UDP));
    }

    private void set(TclCommand command) {
        String subject = command.word(0);
        FTPSource ftp = ftpByName.get(subject);
        if (ftp != null) {
            ftp.set(command, this::warn);
        } else if (subject.equals(CBRSource.CLASS)) {
            usualSource.set(command);
        } else if (subject.equals(FTPSource.CLASS) || subject.equals(FTPSource.OLDER_CLASS)) {
            // Even Source/FTP ignores its class's maxpkts_.
            new FTPSource(subject, FTPSource.CLASS, command.location()).set(command, this::warn);
        } else if (agents.has(subject)) {
            agents.get(command, 0).set(command, this::warn);
        } else if (subject.startsWith("$")) {
            cbrSource(subject, command).set(command);
        } else if (!agents.setDefault(command, this::warn)) {
            throw unknownClass(subject, command);
        }
    }

    /** Takes a command that starts, stops or feeds a source, at a time. */
    private void order(TclCommand command, double at) {
        count(command);
        String subject = command.word(0);
        FTPSource ftp = ftpByName.get(subject);
        if (ftp != null) {
            ftp.order(command, at);
        } else if (agents.has(subject) && agents.get(command, 0).kind == Agent.Kind.TCP) {
            senderOf(agents.get(command, 0)).order(command, at);
        } else if (command.calls("start", 2) || command.calls("stop", 2)) {
            cbrSource(subject, command).turn(command.word(1).equals("start"), at);
        } else if (cbrByName.containsKey(subject)) {
            throw command.notUnderstood("a source can only start and stop");
        } else {
            throw subject.startsWith("$") && !command.isNode(0) && !command.isForSimulator() && !agents.has(subject)
                    ? noSource(subject, command)
                    : notUnderstood(command);
        }
    }

    /** Bounds what is kept: a flow takes two agents, a source, a start and a stop. */
    private void count(TclCommand command) {
        if (++entries > 5 * ScenarioLimits.FLOWS) {
            throw tooMany(command);
        }
    }

    private TCPSender senderOf(Agent agent) {
        return Objects.requireNonNull(senders.get(agent));
    }

    private CBRSource cbrSource(String word, TclCommand command) {
        CBRSource source = cbrByName.get(word);
        if (source == null) {
            throw noSource(word, command);
        }
        return source;
    }

    private static BadInputException noSource(String word, TclCommand command) {
        return command.error(Text.quote(word) + " is not a source; make it on an earlier line, with [new "
                + CBRSource.CLASS + "] or [new " + FTPSource.CLASS + "]");
    }

    static BadInputException tooMany(TclCommand command) {
        return command.error("this is past the limit of " + ScenarioLimits.FLOWS + " flows; use fewer");
    }

    private static BadInputException unknownClass(String type, TclCommand command) {
        if (type.startsWith(Agent.TCP_SINK)) {
            return command.error(Text.quote(type) + " is not modelled; use " + Agent.TCP_SINK
                    + ", or its DelAck, Sack1 or Sack1/DelAck");
        }
        if (type.startsWith(Agent.TCP)) {
            return command.error(
                    Text.quote(type) + " is not modelled; use " + Agent.TCP + ", or its Reno, Newreno or Sack1");
        }
        if (type.endsWith("/Telnet")) {
            return command.error("Telnet is not modelled; write a flow with 'request' and 'response' in a lab file");
        }
        return notUnderstood(command);
    }

    private static BadInputException notUnderstood(TclCommand command) {
        return command.notUnderstood(
                command.isNode(0) || command.word(0).equals("$god_")
                        ? "it belongs in a movement file, and this should be a traffic file"
                        : "a traffic file may only make, set, attach, connect, start and stop " + CBRSource.CLASS
                                + " on " + Agent.UDP + ", " + FTPSource.CLASS + " on " + Agent.TCP
                                + ", and their sinks");
    }
}
