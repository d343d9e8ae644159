package io.pixstack.linkstate;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.DropReason;
import io.pixstack.api.Route;
import io.pixstack.api.RouteOrigin;
import io.pixstack.api.RouteTable;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.linkstate.internal.LSABody;
import io.pixstack.linkstate.internal.LSAKey;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Advertises routes from outside OSPF, each in an external LSA (section 12.4.4). */
final class Redistribution {
    private static final int MAX_IDS_TRIED = 64;

    private final Area area;
    private final RouteTable routes;
    private final List<String> kinds;
    private final Set<IPv4Prefix> always;
    private final Map<IPv4Prefix, Integer> ids = new HashMap<>();
    private final Map<Integer, IPv4Prefix> holders = new HashMap<>();
    private final Consumer<IPv4Prefix> listener = this::review;
    private final DropReason leftOut;
    private boolean warned;

    Redistribution(Area area, RouteTable routes) {
        this.area = area;
        this.routes = routes;
        kinds = area.settings.options.get(OSPFProtocol.REDISTRIBUTE);
        always = new LinkedHashSet<>(area.settings.options.get(OSPFProtocol.ORIGINATE));
        leftOut = area.context.dropReason("not-redistributed");
        if (isOn()) {
            reviewAll();
            routes.addListener(listener);
        }
    }

    void reviewAll() {
        always.forEach(this::review);
        routes.all().forEach(route -> review(route.prefix()));
    }

    boolean isOn() {
        return !kinds.isEmpty() || !always.isEmpty();
    }

    boolean advertises(IPv4Prefix prefix) {
        return ids.containsKey(prefix);
    }

    void close() {
        routes.removeListener(listener);
    }

    private void review(IPv4Prefix prefix) {
        boolean wanted = always.contains(prefix)
                || routes.find(prefix).filter(this::isExported).isPresent();
        if (wanted == advertises(prefix)) {
            return;
        }
        if (wanted) {
            place(prefix);
        } else {
            int id = requireNonNull(ids.remove(prefix));
            holders.remove(id);
            area.origination.want(key(id), null);
        }
        area.spf.schedule();
    }

    private boolean isExported(Route route) {
        boolean internal = route.origin().equals(RouteOrigin.CONNECTED) && area.settings.runsOn(route.via());
        return kinds.contains(route.origin().name()) && !internal;
    }

    /** An LSA is named by an address in its prefix, so prefixes that overlap need different ones (appendix E). */
    private void place(IPv4Prefix prefix) {
        List<Integer> candidates = candidateIds(prefix);
        Optional<Integer> id = candidates.stream()
                .filter(each -> !holders.containsKey(each))
                .findFirst()
                .or(() -> candidates.stream()
                        .filter(each -> requireNonNull(holders.get(each)).length() < prefix.length())
                        .findFirst());
        if (id.isEmpty() || ids.size() >= area.database.capacity / 2) {
            leftOut.count();
            if (!warned) {
                warned = true;
                area.context.warn("cannot advertise {}; redistribute fewer routes, or raise 'max-lsas'", prefix);
            }
            return;
        }
        IPv4Prefix displaced = holders.put(id.get(), prefix);
        ids.put(prefix, id.get());
        area.origination.want(
                key(id.get()),
                new LSABody.External(
                        prefix.mask(), true, area.settings.options.get(OSPFProtocol.EXTERNAL_METRIC), 0, 0));
        if (displaced != null) {
            ids.remove(displaced);
            place(displaced);
        }
    }

    /** The id 0 belongs to the default route. */
    private static List<Integer> candidateIds(IPv4Prefix prefix) {
        if (prefix.length() == 0) {
            return List.of(0);
        }
        int network = prefix.network().bits();
        return IntStream.concat(IntStream.of(0, -1), IntStream.range(1, MAX_IDS_TRIED))
                .map(host -> network | (host & ~prefix.mask()))
                .filter(id -> id != 0)
                .distinct()
                .boxed()
                .toList();
    }

    private LSAKey key(int id) {
        return new LSAKey(LSAKey.EXTERNAL, id, area.routerId);
    }
}
