package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The commands of a traffic file. */
final class TrafficReader {
    private static final int MOST_WARNINGS = 5;

    private final Map<String, Agent> agents = new HashMap<>();
    private final Map<String, CBRSource> sources = new HashMap<>();
    private final List<CBRSource> inOrder = new ArrayList<>();
    private final Agent usualAgent = new Agent(Agent.UDP, Location.NOWHERE, true);
    private final CBRSource usualSource = new CBRSource(CBRSource.CLASS, Location.NOWHERE);
    private int entries;

    void accept(TclCommand command) {
        String subject = command.word(0);
        if (command.isTimed()) {
            double at = command.time();
            for (TclCommand deferred : command.deferred()) {
                turn(deferred, at);
            }
        } else if (subject.equals("set")
                && command.size() == 3
                && command.word(2).startsWith("[")) {
            create(command);
        } else if (command.isForSimulator() && command.calls("attach-agent", 4)) {
            agent(command, 3).node = new TrafficFile.End(command.node(2), command.location());
        } else if (command.isNode(0) && command.calls("attach", 3)) {
            agent(command, 2).node = new TrafficFile.End(command.node(0), command.location());
        } else if (command.isForSimulator() && command.calls("connect", 4)) {
            agent(command, 2).peer = agent(command, 3);
            agent(command, 3).peer = agent(command, 2);
        } else if (command.calls("attach-agent", 3)) {
            attach(command);
        } else if (command.calls("set", 4) && !command.isNode(0)) {
            set(command);
        } else if (command.size() == 2 && subject.startsWith("$") && !command.isForSimulator()) {
            turn(command, 0);
        } else {
            throw notUnderstood(command);
        }
    }

    TrafficFile finish(String file) {
        if (inOrder.isEmpty()) {
            throw new BadInputException(
                    new Location(file, 0),
                    "there are no flows here; a traffic file has lines such as 'set cbr_(0) [new " + CBRSource.CLASS
                            + "]'");
        }
        List<TrafficFile.Flow> flows = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (CBRSource source : inOrder) {
            source.addFlows(flows, warnings::add);
        }
        int more = warnings.size() - MOST_WARNINGS;
        if (more > 1) {
            warnings.subList(MOST_WARNINGS, warnings.size()).clear();
            warnings.add(Text.escape(file) + ": there are " + more + " more such warnings");
        }
        return new TrafficFile(flows, warnings);
    }

    private void create(TclCommand command) {
        List<TclCommand> inside = command.inside(2);
        if (inside.size() != 1
                || inside.get(0).size() != 2
                || !inside.get(0).word(0).equals("new")) {
            throw notUnderstood(command);
        }
        count(command);
        String name = command.word(1);
        String type = inside.get(0).word(1);
        agents.remove("$" + name);
        sources.remove("$" + name);
        switch (type) {
            case Agent.UDP, "Agent/Null", "Agent/LossMonitor" -> {
                Agent agent = new Agent(name, command.location(), type.equals(Agent.UDP));
                agent.packetSize = usualAgent.packetSize;
                agents.put("$" + name, agent);
            }
            case CBRSource.CLASS -> {
                if (inOrder.size() == ScenarioLimits.FLOWS) {
                    throw tooMany(command);
                }
                CBRSource source = usualSource.copy(name, command.location());
                sources.put("$" + name, source);
                inOrder.add(source);
            }
            default -> throw notUnderstood(command);
        }
    }

    private void attach(TclCommand command) {
        CBRSource source = source(command);
        Agent agent = agent(command, 2);
        if (!agent.sends) {
            throw command.error(Text.quote(agent.name) + " only receives; attach the source to an " + Agent.UDP);
        }
        source.agent = agent;
    }

    private void set(TclCommand command) {
        String subject = command.word(0);
        if (subject.equals(Agent.UDP)) {
            usualAgent.set(command);
        } else if (subject.equals(CBRSource.CLASS)) {
            usualSource.set(command);
        } else if (agents.containsKey(subject)) {
            agent(command, 0).set(command);
        } else if (subject.startsWith("$")) {
            source(command).set(command);
        } else {
            throw notUnderstood(command);
        }
    }

    private void turn(TclCommand command, double at) {
        if (!command.calls("start", 2) && !command.calls("stop", 2)) {
            throw command.isNode(0)
                    ? notUnderstood(command)
                    : command.notUnderstood("a source can only start and stop");
        }
        count(command);
        source(command).turn(command.word(1).equals("start"), at);
    }

    /** Bounds what is kept: a flow takes two agents, a source, a start and a stop. */
    private void count(TclCommand command) {
        if (++entries > 5 * ScenarioLimits.FLOWS) {
            throw tooMany(command);
        }
    }

    private Agent agent(TclCommand command, int index) {
        Agent agent = agents.get(command.word(index));
        if (agent == null) {
            throw command.error(Text.quote(command.word(index))
                    + " is not an agent; make it on an earlier line, with [new " + Agent.UDP + "] or [new Agent/Null]");
        }
        return agent;
    }

    private CBRSource source(TclCommand command) {
        CBRSource source = sources.get(command.word(0));
        if (source == null) {
            throw command.error(Text.quote(command.word(0)) + " is not a source; make it on an earlier line, with [new "
                    + CBRSource.CLASS + "]");
        }
        return source;
    }

    static BadInputException tooMany(TclCommand command) {
        return command.error("this is past the limit of " + ScenarioLimits.FLOWS + " flows; use fewer");
    }

    private static BadInputException notUnderstood(TclCommand command) {
        String text = String.join(" ", command.words());
        if (text.contains("TCP") || text.contains("FTP") || text.contains("Telnet")) {
            return command.error(
                    "TCP flows are not supported, only CBR over UDP; make the file with 'cbrgen.tcl -type cbr'");
        }
        return command.notUnderstood(
                command.isNode(0) || command.word(0).equals("$god_")
                        ? "it belongs in a movement file, and this should be a traffic file"
                        : "a traffic file may only make, set, attach, connect, start and stop " + Agent.UDP
                                + ", Agent/Null and " + CBRSource.CLASS);
    }
}
