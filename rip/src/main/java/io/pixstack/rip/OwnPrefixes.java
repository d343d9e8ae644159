package io.pixstack.rip;

import io.pixstack.api.InterfaceListener;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Route;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.rip.RouteEntry.Advert;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Decides which prefixes this router advertises as its own. */
final class OwnPrefixes implements InterfaceListener {
    private final NetworkStack stack;
    private final Settings settings;
    private final RIPTable destinations;
    private final Set<IPv4Prefix> always;
    private final Consumer<IPv4Prefix> routeListener = this::review;

    OwnPrefixes(NetworkStack stack, Settings settings, RIPTable destinations) {
        this.stack = stack;
        this.settings = settings;
        this.destinations = destinations;
        this.always = new LinkedHashSet<>(settings.options().get(RIPProtocol.ORIGINATE));
        always.forEach(this::review);
        stack.routes().all().forEach(route -> review(route.prefix()));
        stack.routes().addListener(routeListener);
    }

    @Override
    public void up(StackInterface changed) {
        changed.address().ifPresent(own -> review(new IPv4Prefix(own.address(), 32)));
    }

    @Override
    public void down(StackInterface changed) {
        up(changed);
    }

    /** A former address is among the table's prefixes. */
    @Override
    public void addressChanged(StackInterface changed) {
        if (settings.dialect().advertisesHosts()) {
            List.copyOf(destinations.prefixes()).forEach(this::review);
            up(changed);
        }
    }

    void close() {
        stack.routes().removeListener(routeListener);
    }

    private void review(IPv4Prefix prefix) {
        Optional<Route> foreign = stack.routes()
                .find(prefix)
                .filter(route -> !route.origin().name().equals(RouteOrigin.RIP.name()));
        destinations.setOverridden(
                prefix, foreign.isPresent() && !settings.peers().contains(prefix));
        Optional<Route> exported = foreign.filter(this::isExported);
        boolean ours = always.contains(prefix) || isOwnAddress(prefix) || exported.isPresent();
        IPv4Address gateway = exported.map(Route::gateway).orElse(null);
        destinations.originate(prefix, ours ? new Advert(settings.dialect().ownMetric(), 0, null, gateway) : null);
    }

    private boolean isExported(Route route) {
        boolean expressible = !settings.dialect().advertisesHosts()
                || (route.gateway() != null && route.prefix().length() == 32);
        return expressible && settings.advertises(route.origin());
    }

    private boolean isOwnAddress(IPv4Prefix prefix) {
        return settings.dialect().advertisesHosts()
                && stack.interfaces().stream()
                        .filter(StackInterface::isUp)
                        .flatMap(each -> each.address().stream())
                        .anyMatch(own -> prefix.equals(new IPv4Prefix(own.address(), 32)));
    }
}
