package io.pixstack.node.observe;

import io.pixstack.api.ControlTable;
import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.plugin.Table;
import java.util.List;
import java.util.Optional;

/** The tables that every node has, which {@code li}, {@code lr} and {@code stats} also print. */
public final class CoreTables {
    public static final Table INTERFACES = new Table(
            "interfaces", "The interfaces", "interface", "state", "address", "link-address", "mtu", "load-percent");
    public static final Table ROUTES =
            new Table("routes", "The routes in use", "destination", "gateway", "interface", "origin", "metric");
    public static final Table COUNTERS =
            new Table("counters", "Every counter", "interface", "layer", "counter", "drop", "count");
    public static final List<Table> ALL = List.of(INTERFACES, ROUTES, COUNTERS);

    private CoreTables() {}

    static Controllable of(NetworkStack stack) {
        return new ControlTable()
                .answer(
                        INTERFACES.rows(),
                        () -> stack.interfaces().stream().map(CoreTables::row).toList())
                .answer(ROUTES.rows(), () -> stack.routes().all().stream()
                        .map(route -> List.of(
                                route.prefix(),
                                cell(Optional.ofNullable(route.gateway())),
                                route.via().name(),
                                route.origin().name(),
                                route.metric()))
                        .toList())
                .answer(COUNTERS.rows(), () -> stack.counters().stream()
                        .map(counter -> List.<Object>of(
                                counter.scope().interfaceName(),
                                counter.scope().layer(),
                                counter.name(),
                                counter.isDrop(),
                                counter.value()))
                        .toList());
    }

    private static String state(StackInterface each) {
        if (each.isUp()) {
            return "up";
        }
        return each.isEnabled() ? "no-carrier" : "down";
    }

    private static List<Object> row(StackInterface each) {
        Protocol<?> link = each.link();
        return List.of(
                each.name(),
                state(each),
                cell(each.address()),
                cell(link.xControl(link.addressType().localAddress()).filter(own -> !(own instanceof NoAddress))),
                cell(link.xControl(Controls.MTU)),
                cell(link.xControl(Controls.LOAD).map(load -> Math.round(100 * load.busy()))));
    }

    private static Object cell(Optional<?> value) {
        return value.isPresent() ? value.get() : "";
    }
}
