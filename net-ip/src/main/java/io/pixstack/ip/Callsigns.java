package io.pixstack.ip;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.station.CallsignDirectory;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Joins the stations of all the node's radio links in one directory. An earlier interface's answer is preferred. */
final class Callsigns implements CallsignDirectory {
    private final IPInterfaces interfaces;

    Callsigns(IPInterfaces interfaces) {
        this.interfaces = interfaces;
    }

    @Override
    public Optional<String> callsign(String word) {
        return links().stream().flatMap(link -> link.callsign(word).stream()).findFirst();
    }

    @Override
    public NavigableMap<String, IPv4Address> known() {
        NavigableMap<String, IPv4Address> all = new TreeMap<>();
        links().forEach(link -> link.known().forEach(all::putIfAbsent));
        return all;
    }

    @Override
    public CompletableFuture<Optional<IPv4Address>> find(String callsign) {
        Optional<String> station = callsign(callsign);
        Optional<IPv4Address> known = station.map(known()::get);
        if (station.isEmpty() || known.isPresent()) {
            return CompletableFuture.completedFuture(known);
        }
        List<CallsignDirectory> links = links();
        CompletableFuture<Optional<IPv4Address>> first = new CompletableFuture<>();
        AtomicInteger silent = new AtomicInteger();
        for (CallsignDirectory link : links) {
            var unused = link.find(station.get()).thenAccept(answer -> {
                if (answer.isPresent() || silent.incrementAndGet() == links.size()) {
                    first.complete(answer);
                }
            });
        }
        return first;
    }

    private List<CallsignDirectory> links() {
        return interfaces.all().stream()
                .flatMap(each -> each.nextHops().callsigns().stream())
                .toList();
    }
}
