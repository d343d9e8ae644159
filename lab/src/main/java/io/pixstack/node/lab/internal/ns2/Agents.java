package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.util.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A traffic file's agents by name, and the variables that it has set on their classes. */
final class Agents {
    private final Map<String, Agent> named = new HashMap<>();

    /** Each class's latest setting of each variable. A class sorts before those that extend it. */
    private final Map<String, Map<String, TclCommand>> defaults = new TreeMap<>();

    /** Makes an agent with no name of its own in the file, unless the type is no agent's. */
    Optional<Agent> create(String name, String type, TclCommand command) {
        return Agent.Kind.of(type).map(kind -> {
            Agent agent = new Agent(name, type, kind, command.location());
            defaults.forEach((owner, settings) -> {
                if (type.equals(owner) || type.startsWith(owner + "/")) {
                    settings.values().forEach(setting -> agent.set(setting, warning -> {}));
                }
            });
            return agent;
        });
    }

    void name(Agent agent) {
        named.put("$" + agent.name, agent);
    }

    void forget(String name) {
        named.remove("$" + name);
    }

    boolean has(String word) {
        return named.containsKey(word);
    }

    Agent get(TclCommand command, int index) {
        Agent agent = named.get(command.word(index));
        if (agent == null) {
            throw command.error(Text.quote(command.word(index))
                    + " is not an agent; make it on an earlier line, with a command such as [new " + Agent.UDP
                    + "] or [new " + Agent.TCP_SINK + "]");
        }
        return agent;
    }

    /** Obeys {@code CLASS set VARIABLE VALUE}, and returns false if the class is no agent's. */
    boolean setDefault(TclCommand command, Consumer<String> warnings) {
        String type = command.word(0);
        Optional<Agent> trial = create(type, type, command);
        if (trial.isPresent() && trial.get().set(command, warnings)) {
            defaults.computeIfAbsent(type, unused -> new HashMap<>()).put(command.word(2), command);
        }
        return trial.isPresent();
    }
}
