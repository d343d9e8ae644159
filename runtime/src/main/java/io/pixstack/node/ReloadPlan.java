package io.pixstack.node;

import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import io.pixstack.node.internal.environment.InertEnvironment;
import io.pixstack.node.observe.NodeView;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Which of a node's parts can stay when it gets another spec. The new spec is first built where it can touch nothing, which
 * finds its mistakes, its implied protocols and the options that change in place. What can stay on the way there can also
 * stay on the way back.
 */
final class ReloadPlan {
    final Blueprint before;
    final Blueprint after;

    /** For each part that both have, the options that differ. */
    private final Map<PartName, List<OptionChange<?>>> changes = new LinkedHashMap<>();

    /** The parts that both have, and that take all their changes while they run. */
    private final Set<PartName> adaptable = new HashSet<>();

    private final Set<String> keptProtocols = new HashSet<>();

    private ReloadPlan(Blueprint before, Blueprint after, Map<PartName, NodeView.Part> rehearsed) {
        this.before = before;
        this.after = after;
        Map<PartName, NodeSpec.Part<?>> earlier = PartName.index(before);
        rehearsed.forEach((name, part) -> {
            NodeSpec.Part<?> old = earlier.get(name);
            if (old != null && old.provider().getClass() == part.provider().getClass()) {
                List<OptionChange<?>> differing = OptionChange.between(old.options(), part.options());
                changes.put(name, differing);
                if (differing.stream().allMatch(change -> change.applyTo(part.component()))) {
                    adaptable.add(name);
                }
            }
        });
        chooseKeptProtocols();
    }

    /** A protocol holds only earlier ones, so one pass settles them all. */
    private void chooseKeptProtocols() {
        keptProtocols.clear();
        for (Blueprint.Protocol protocol : after.protocols()) {
            if (adaptable.contains(PartName.ofProtocol(protocol.name()))
                    && before.findProtocol(protocol.name())
                            .orElseThrow()
                            .dependencies()
                            .equals(protocol.dependencies())
                    && protocol.held().allMatch(this::keeps)) {
                keptProtocols.add(protocol.name());
            }
        }
    }

    /**
     * Makes the plan, on any thread. It may read files.
     *
     * @throws BadInputException with the file, the line and the cure
     */
    static ReloadPlan of(Blueprint before, NodeSpec wanted, Plugins plugins) {
        String name = before.spec().name();
        if (!wanted.name().equals(name)) {
            throw new BadInputException(
                    wanted.location(),
                    "this names the node " + Text.quote(wanted.name()) + ", but it runs as " + Text.quote(name)
                            + ", and its state and its socket go by that name; write 'name: " + name
                            + "', or restart the node");
        }
        // An interface that was added by hand stays, until the spec has one of its name.
        List<NodeSpec.Interface> added = before.added().stream()
                .filter(each -> wanted.interfaces().stream()
                        .noneMatch(listed -> listed.name().equals(each.name())))
                .toList();
        try (Node rehearsal = Node.build(wanted, added, plugins, new InertEnvironment(event -> {}))) {
            return new ReloadPlan(
                    before,
                    rehearsal.blueprint(),
                    PartName.index(rehearsal.view().parts()));
        }
    }

    /** Returns whether a part takes all its changes while it runs. */
    boolean adapts(PartName part) {
        return adaptable.contains(part);
    }

    /** Has a part made anew after all, and with it whatever holds it. */
    void restart(PartName part) {
        adaptable.remove(part);
        chooseKeptProtocols();
    }

    /** Returns whether an interface's bottom layer stays open. Interfaces that share a TNC open it again together. */
    boolean keepsDevice(String name) {
        String owner = after.deviceOwner(name);
        return owner.equals(before.deviceOwner(name)) && keepsLayers(owner, 1) && keepsLayers(name, 1);
    }

    boolean keepsLink(String name) {
        return keepsDevice(name) && keepsLayers(name, Integer.MAX_VALUE);
    }

    /** An automatic address comes from the link, so it may be another once that is made anew. */
    boolean keepsAddress(String name) {
        return before.findInterface(name)
                .flatMap(old -> after.findInterface(name).map(now -> {
                    InterfaceAddress address = now.address();
                    return Objects.equals(old.address(), address)
                            && (address == null || !address.isAuto() || keepsLink(name));
                }))
                .orElse(false);
    }

    boolean keepsProtocol(String name) {
        return keptProtocols.contains(name);
    }

    /** Returns the options that differ in a part that both have. */
    List<OptionChange<?>> changesOf(PartName part) {
        return changes.getOrDefault(part, List.of());
    }

    /** Returns whether both have a part, even if it is to be made anew. */
    boolean hasInBoth(PartName part) {
        return changes.containsKey(part);
    }

    private boolean keeps(Blueprint.Held held) {
        return switch (held.kind()) {
            case INTERFACE -> keepsLink(held.name()) && keepsAddress(held.name());
            case LINK -> keepsLink(held.name());
            case ADDRESS -> keepsAddress(held.name());
            case PROTOCOL -> keepsProtocol(held.name());
        };
    }

    private boolean keepsLayers(String name, int lowest) {
        List<PartName> layers = layers(after, name, lowest);
        return !layers.isEmpty() && layers.equals(layers(before, name, lowest)) && adaptable.containsAll(layers);
    }

    private static List<PartName> layers(Blueprint node, String name, int lowest) {
        return node.findInterface(name).stream()
                .flatMap(each -> PartName.index(each).keySet().stream())
                .limit(lowest)
                .toList();
    }
}
