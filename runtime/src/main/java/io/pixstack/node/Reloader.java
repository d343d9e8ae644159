package io.pixstack.node;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.MemoryShortage;
import io.pixstack.api.util.Text;
import io.pixstack.node.observe.NodeView;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Carries out {@link ReloadPlan}s, on the stack's thread: it closes what cannot stay, and builds what is then missing. To go
 * back after a failure it does the same towards the earlier blueprint.
 */
final class Reloader {
    /** Java frees a closed socket's port only when the stack's thread next polls its sockets. */
    private static final Duration PORTS_FREED = Duration.ofMillis(1);

    private static final Duration BETWEEN_RECOVERIES = Duration.ofSeconds(5);

    private static final Duration CARRIER_PATIENCE = Duration.ofSeconds(10);
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(20);

    private enum State {
        IDLE,
        CHANGING,
        AWAITING_CARRIERS
    }

    private final NetworkStack stack;
    private final Context context;
    private final Assembly assembly;
    private final Timer recovery;
    private final InterfaceListener renewal = new Renewal();

    /** What the operator has changed with {@code set}. A part that is made anew gets it again. */
    private final Map<PartName, Map<Option<?>, OptionChange<?>>> settings = new HashMap<>();

    private volatile Blueprint blueprint;
    private State state = State.IDLE;

    Reloader(Assembly assembly, Blueprint first) {
        this.assembly = assembly;
        stack = assembly.view().stack();
        context = stack.context();
        recovery = context.timer(this::recover);
        blueprint = first;
    }

    /** Returns what the node is meant to be. Any thread may call this. */
    Blueprint blueprint() {
        return blueprint;
    }

    void setBlueprint(Blueprint changed) {
        blueprint = changed;
    }

    /** Last among the listeners, it makes protocols anew only once the others have followed an address. */
    void followAddresses() {
        stack.removeListener(renewal);
        stack.addListener(renewal);
    }

    void requireIdle() {
        if (state != State.IDLE) {
            throw new BadInputException("the node is being reloaded; try again in a moment");
        }
    }

    <T> void remember(NodeView.Part part, Option<T> option, T value) {
        parts().forEach((name, each) -> {
            if (each.equals(part)) {
                settings.computeIfAbsent(name, unused -> new LinkedHashMap<>())
                        .put(option, new OptionChange<>(option.name(), option, Optional.of(value)));
            }
        });
    }

    /** Starts to carry out a plan. Once started it runs to its end, whatever becomes of the result. */
    void start(ReloadPlan plan, CompletableFuture<List<String>> result) {
        requireIdle();
        if (!plan.before.equals(blueprint)) {
            throw new BadInputException("the node changed while this was being checked; try again");
        }
        for (NodeSpec.Interface each : plan.after.interfaces()) {
            if (plan.before.findInterface(each.name()).isEmpty()
                    && stack.findInterface(each.name()).isPresent()) {
                throw new BadInputException(
                        each.location(),
                        "a program has added an interface named " + Text.quote(each.name()) + "; choose another name");
            }
        }
        state = State.CHANGING;
        recovery.cancel();
        new Attempt(plan, result).forward();
    }

    private Map<PartName, NodeView.Part> parts() {
        return PartName.index(assembly.view().parts());
    }

    /** Builds what a blueprint has and the node lacks. A protocol waits for all that it holds. */
    private void buildMissing(Blueprint target, Consumer<Throwable> failures) {
        Map<PartName, NodeView.Part> present = parts();
        for (NodeSpec.Interface each : target.interfaces()) {
            if (stack.findInterface(each.name()).isEmpty()) {
                attempt(() -> assembly.addInterface(each), failures);
            }
        }
        assembly.arrange(target);
        for (Blueprint.Protocol each : target.protocols()) {
            if (assembly.findProtocol(each.name()).isEmpty() && each.held().allMatch(this::exists)) {
                attempt(() -> assembly.addProtocol(each.part()), failures);
                assembly.arrange(target);
            }
        }
        followAddresses();
        parts().forEach((name, part) -> {
            if (!present.containsKey(name)) {
                settings.getOrDefault(name, Map.of())
                        .values()
                        .forEach(setting -> attempt(() -> setting.applyTo(part.component()), failures));
            }
        });
    }

    private boolean exists(Blueprint.Held held) {
        return held.kind() == Blueprint.Kind.PROTOCOL
                ? assembly.findProtocol(held.name()).isPresent()
                : stack.findInterface(held.name()).isPresent();
    }

    private void setRoutes(Blueprint source, Blueprint target) {
        Map<IPv4Prefix, List<IPv4Address>> routes = new LinkedHashMap<>();
        source.gateways().keySet().forEach(to -> routes.put(to, List.of()));
        routes.putAll(target.gateways());
        routes.forEach((to, gateways) -> stack.setStaticRoutes(
                to,
                gateways.stream()
                        .filter(via -> stack.interfaces().stream().anyMatch(each -> each.isOnLink(via)))
                        .toList()));
    }

    /** Builds what could not be built again, as when another program took a port in the meantime. */
    private void recover() {
        if (restore(blueprint).isEmpty()) {
            context.warn("all the node's interfaces and protocols are running again");
        }
    }

    private List<Throwable> restore(Blueprint abandoned) {
        List<Throwable> failures = new ArrayList<>();
        buildMissing(blueprint, failures::add);
        assembly.closeKeptOpen();
        attempt(() -> setRoutes(abandoned, blueprint), failures::add);
        if (failures.isEmpty()) {
            assembly.forgetRemoved();
        } else {
            recovery.start(BETWEEN_RECOVERIES);
        }
        return failures;
    }

    private static void attempt(Runnable step, Consumer<Throwable> failures) {
        try {
            step.run();
        } catch (RuntimeException | Error e) {
            MemoryShortage.escalate(e);
            failures.accept(e);
        }
    }

    private static String explain(Throwable failure) {
        return failure instanceof DeviceException || failure instanceof BadInputException
                ? String.valueOf(failure.getMessage())
                : "a layer or a protocol failed with " + failure + ", which is a bug in it";
    }

    private static void giveUp(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) failure;
    }

    /** Makes anew the protocols that hold an address which changes by itself, as after a clash. */
    private final class Renewal implements InterfaceListener {
        @Override
        public void addressChanging(StackInterface changed) {
            Set<Blueprint.Held> lost = new HashSet<>(List.of(
                    new Blueprint.Held(Blueprint.Kind.INTERFACE, changed.name()),
                    new Blueprint.Held(Blueprint.Kind.ADDRESS, changed.name())));
            Deque<String> lastFirst = new ArrayDeque<>();
            for (Blueprint.Protocol each : blueprint.protocols()) {
                if (each.held().anyMatch(lost::contains)) {
                    lost.add(new Blueprint.Held(Blueprint.Kind.PROTOCOL, each.name()));
                    lastFirst.push(each.name());
                }
            }
            lastFirst.forEach(assembly::removeProtocol);
        }

        @Override
        public void addressChanged(StackInterface changed) {
            // A reload builds what is missing at its end.
            if (state != State.CHANGING) {
                buildMissing(blueprint, failure -> {
                    if (!recovery.isRunning()) {
                        recovery.start(BETWEEN_RECOVERIES);
                        context.warn(
                                "a protocol has stopped, since the address of {} changed: {}",
                                changed.name(),
                                explain(failure));
                    }
                });
            }
        }
    }

    private final class Attempt {
        private final ReloadPlan plan;
        private final CompletableFuture<List<String>> result;
        private final ReloadReport.Snapshot earlier = ReloadReport.Snapshot.of(assembly.view());
        private final Map<PartName, Map<Option<?>, OptionChange<?>>> earlierSettings = new HashMap<>();
        private final List<String> wereUp = stack.interfaces().stream()
                .filter(StackInterface::isUp)
                .map(StackInterface::name)
                .toList();
        private final Deque<Runnable> undoing = new ArrayDeque<>();

        Attempt(ReloadPlan plan, CompletableFuture<List<String>> result) {
            this.plan = plan;
            this.result = result;
            settings.forEach((name, options) -> earlierSettings.put(name, new LinkedHashMap<>(options)));
        }

        void forward() {
            // Where the file has a new word on an option, that is the later one.
            settings.keySet().removeIf(name -> !plan.hasInBoth(name));
            settings.forEach(
                    (name, options) -> plan.changesOf(name).forEach(change -> options.remove(change.option())));
            attempt(
                    () -> {
                        earlier.parts().forEach(this::changeOptions);
                        close(plan.before, Reloader::giveUp);
                        context.schedule(PORTS_FREED, this::build);
                    },
                    this::goBack);
        }

        private void build() {
            List<String> report = new ArrayList<>();
            List<Throwable> failures = new ArrayList<>();
            attempt(
                    () -> {
                        readdress(plan.after);
                        buildMissing(plan.after, Reloader::giveUp);
                        setRoutes(plan.before, plan.after);
                        report.addAll(ReloadReport.ofSuccess(plan, earlier, assembly.view()));
                    },
                    failures::add);
            if (!failures.isEmpty()) {
                goBack(failures.get(0));
                return;
            }
            blueprint = plan.after;
            state = State.AWAITING_CARRIERS;
            assembly.avoidGateways(blueprint.spec());
            awaitCarriers(report, context.nanoTime() + CARRIER_PATIENCE.toNanos());
        }

        /** A driver waits for a TNC that is not there. But a slip in its name must not cost a station its only link. */
        private void awaitCarriers(List<String> report, long deadline) {
            Optional<StackInterface> lost = stack.interfaces().stream()
                    .filter(each -> wereUp.contains(each.name()) && !plan.keepsDevice(each.name()))
                    .filter(each -> plan.after.findInterface(each.name()).isPresent() && each.isEnabled())
                    .filter(each ->
                            !each.layers().get(0).xControl(Controls.CARRIER).orElse(true))
                    .findFirst();
            if (lost.isEmpty()) {
                assembly.forgetRemoved();
                state = State.IDLE;
                report.forEach(line -> context.note("reload: {}", line));
                result.complete(List.copyOf(report));
            } else if (context.nanoTime() - deadline < 0) {
                context.schedule(BETWEEN_LOOKS, () -> awaitCarriers(report, deadline));
            } else {
                String name = lost.get().name();
                goBack(new DeviceException("the interface " + name + " was up, but has had no carrier for "
                        + Text.duration(CARRIER_PATIENCE) + " with its new settings; correct them, or type 'down "
                        + name + "' first if its device is yet to come"));
            }
        }

        private void close(Blueprint source, Consumer<Throwable> failures) {
            for (int i = source.protocols().size() - 1; i >= 0; i--) {
                String name = source.protocols().get(i).name();
                if (!plan.keepsProtocol(name)) {
                    attempt(() -> assembly.removeProtocol(name), failures);
                }
            }
            for (NodeSpec.Interface each : source.interfaces()) {
                if (!plan.keepsLink(each.name())) {
                    attempt(() -> assembly.removeInterface(each.name(), plan.keepsDevice(each.name())), failures);
                }
            }
        }

        private void readdress(Blueprint target) {
            target.interfaces().stream()
                    .filter(each -> !plan.keepsAddress(each.name()))
                    .forEach(assembly::readdress);
        }

        /** A running part may refuse what the rehearsed one took, because of the values that it has on the way. */
        private void changeOptions(PartName name, NodeView.Part part) {
            for (OptionChange<?> change : plan.changesOf(name)) {
                if (!plan.adapts(name)) {
                    return;
                }
                OptionChange<?> back = change.undoing(part.component());
                if (change.applyTo(part.component())) {
                    undoing.push(() -> {
                        if (parts().values().stream()
                                .anyMatch(open -> open.component().equals(part.component()))) {
                            back.applyTo(part.component());
                        }
                    });
                } else {
                    plan.restart(name);
                }
            }
        }

        private void goBack(Throwable cause) {
            List<Throwable> failures = new ArrayList<>();
            state = State.CHANGING;
            blueprint = plan.before;
            undoing.forEach(step -> attempt(step, failures::add));
            settings.clear();
            settings.putAll(earlierSettings);
            close(plan.after, failures::add);
            context.schedule(PORTS_FREED, () -> {
                attempt(() -> readdress(plan.before), failures::add);
                failures.addAll(restore(plan.after));
                state = State.IDLE;
                result.completeExceptionally(refusal(cause, failures));
            });
        }

        private DeviceException refusal(Throwable cause, List<Throwable> failures) {
            List<String> restarted = ReloadReport.restarted(plan, earlier, assembly.view());
            String outcome = "The node has gone back to what it had"
                    + (restarted.isEmpty() ? "" : ", which restarted " + String.join(", ", restarted));
            if (recovery.isRunning()) {
                String lack = explain(failures.get(failures.size() - 1));
                context.warn("a reload failed, and so did going back, which is tried again and again: {}", lack);
                outcome += ". Some of that is missing, and is tried every " + Text.duration(BETWEEN_RECOVERIES) + ": "
                        + lack;
            }
            return new DeviceException(explain(cause) + ". " + outcome, cause);
        }
    }
}
