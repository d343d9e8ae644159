package io.pixstack.keynet;

import io.pixstack.api.Controls;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Text;
import io.pixstack.keynet.internal.DataFormat;
import io.pixstack.keynet.internal.RoutingFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The links on which keynet runs: one for each of its interfaces that is up. */
final class Links implements InterfaceListener {
    private final Core core;
    private final NetworkStack stack;
    private final List<Link<?>> all = new ArrayList<>();

    Links(Core core, NetworkStack stack) {
        this.core = core;
        this.stack = stack;
    }

    static void check(NetworkStack stack, Options options) {
        List<String> usable = stack.interfaces().stream()
                .filter(Links::canCarry)
                .map(StackInterface::name)
                .toList();
        for (Option<List<String>> option : List.of(KeynetProtocol.INTERFACES, KeynetProtocol.ALLOW_ENCRYPTION)) {
            for (String name : options.find(option).orElse(List.of())) {
                if (!usable.contains(name)) {
                    throw options.error(
                            option,
                            stack.findInterface(name).isPresent()
                                    ? Text.quote(name)
                                            + " cannot carry keynet; it needs ethernet, udp or ax25, with an MTU of "
                                            + RoutingFormat.MIN_MTU + " or more"
                                    : "no interface is named " + Text.quote(name) + "; " + Text.suggest(name, usable));
                }
            }
        }
    }

    List<Link<?>> all() {
        return all;
    }

    List<KeyNeighbor> neighbors() {
        List<KeyNeighbor> neighbors = new ArrayList<>();
        all.forEach(link -> neighbors.addAll(link.neighborhood.all()));
        return neighbors;
    }

    @Nullable
    Link<?> find(StackInterface via) {
        return all.stream().filter(link -> link.via.equals(via)).findFirst().orElse(null);
    }

    /** Tests every link, since parallel UDP links can share a socket and get each other's packets. */
    boolean hasTag(int tag) {
        for (Link<?> link : all) {
            if (link.tag == tag) {
                return true;
            }
        }
        return false;
    }

    /** Returns the default protection. Interfaces that are down count, so a loose cable cannot turn encryption off. */
    Protection usualProtection() {
        return core.options.find(KeynetProtocol.PROTECTION).orElseGet(() -> {
            List<StackInterface> ours =
                    stack.interfaces().stream().filter(this::runsOn).toList();
            return !ours.isEmpty() && ours.stream().allMatch(this::isClearOnly)
                    ? Protection.SIGNED
                    : Protection.ENCRYPTED;
        });
    }

    @Override
    public void added(StackInterface added) {
        if (!canCarry(added) && core.options.find(KeynetProtocol.INTERFACES).isEmpty()) {
            core.context.warn(
                    "keynet cannot run on {}; list the others under 'interfaces' to say that this is meant",
                    added.name());
        } else if (runsOn(added)) {
            UpkeepWarnings.check(core.context, added);
        }
    }

    @Override
    public void up(StackInterface changed) {
        if (runsOn(changed) && find(changed) == null) {
            Link<?> link = new Link<>(core, changed, changed.link(), isClearOnly(changed));
            all.add(link);
            core.own.linksChanged();
            link.announcer.announce(core.identity.address, RouteUpdates.Form.ADVERT);
        }
    }

    @Override
    public void goingDown(StackInterface changed) {
        Optional.ofNullable(find(changed)).ifPresent(link -> link.announcer.sayGoodbye());
    }

    @Override
    public void down(StackInterface changed) {
        Link<?> link = find(changed);
        if (link != null) {
            all.remove(link);
            link.close();
        }
    }

    void close() {
        List<Link<?>> closing = List.copyOf(all);
        all.clear();
        closing.forEach(link -> link.announcer.sayGoodbye());
        closing.forEach(Link::close);
    }

    private boolean runsOn(StackInterface via) {
        return canCarry(via)
                && core.options
                        .find(KeynetProtocol.INTERFACES)
                        .map(names -> names.contains(via.name()))
                        .orElse(true);
    }

    private boolean isClearOnly(StackInterface via) {
        return via.link().xControl(Controls.CLEAR_ONLY).orElse(false)
                && !core.options.get(KeynetProtocol.ALLOW_ENCRYPTION).contains(via.name());
    }

    private static boolean canCarry(StackInterface via) {
        return DataFormat.PID.numberOn(via.link()).isPresent()
                && Controls.frameMtu(via.link()).orElse(Integer.MAX_VALUE) >= RoutingFormat.MIN_MTU;
    }
}
