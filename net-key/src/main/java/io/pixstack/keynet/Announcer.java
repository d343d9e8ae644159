package io.pixstack.keynet;

import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Timer;
import io.pixstack.keynet.internal.RoutingFormat;
import io.pixstack.keynet.internal.RoutingPacket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Sends one link's routing packets. Each is a hello, with the updates and requests that have gathered. */
final class Announcer {
    private final Core core;
    private final Link<?> link;
    private final RouteUpdates updates;
    private final RequestQueue requests;
    private final SendSchedule schedule;
    private final Timer timer;
    private final Counter sent;

    private int counter;
    private boolean urgent;
    private boolean helloOwed;

    Announcer(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
        updates = new RouteUpdates(core, link);
        requests = new RequestQueue(core, link);
        timer = core.context.timer(this::sendIfDue);
        sent = core.context.forInterface(link.via.name()).counter("routing-packets-sent");
        schedule = new SendSchedule(core.context, link.contention, core.routes.intervals.hello(link));
    }

    /** Sends an update. Hellos follow soon, whose digests show a neighbour whether it missed the update. */
    void announce(KeyAddress destination, RouteUpdates.Form form) {
        if (updates.add(destination, form)) {
            urgent = true;
            awaitTurn();
        }
    }

    /** Sends an update that is not urgent. A neighbour that misses it finds out from the next regular hello. */
    void renew(KeyAddress destination, RouteUpdates.Form form) {
        if (updates.add(destination, form)) {
            awaitTurn();
        }
    }

    /** Sends a new neighbour every route, with the advertisements that it seems to lack, judging by its own offers. */
    void sendTableTo(KeyNeighbor neighbor) {
        updates.addAll(neighbor, false);
        sendHellos();
    }

    /** Sends every route again, for a neighbour that has missed something. */
    void repeat(KeyNeighbor neighbor) {
        updates.addAll(neighbor, true);
        sendHellos();
    }

    void repeat(KeyNeighbor neighbor, RoutingPacket.RepeatRequest missed) {
        updates.addAgain(neighbor, missed);
        sendHellos();
    }

    /** Sends a route that was withheld, if a neighbour now needs it. */
    void reconsider(KeyAddress destination) {
        if (updates.isWithheld(destination)) {
            announce(destination, RouteUpdates.Form.ROUTE);
        }
    }

    void reconsiderAll() {
        if (link.isSlow) {
            core.routes.all().forEach(destination -> reconsider(destination.address));
        }
    }

    void forget(KeyAddress destination) {
        updates.forget(destination);
    }

    void ask(RoutingPacket.Directed request) {
        requests.add(request);
        awaitTurn();
    }

    /** Sends a hello soon, and more at growing intervals. */
    void sendHellos() {
        urgent = true;
        sendHello();
    }

    /** Sends one hello soon. */
    void sendHello() {
        helloOwed = true;
        awaitTurn();
    }

    void sayGoodbye() {
        transmit(write(0, 0, List.of()));
    }

    void close() {
        timer.cancel();
    }

    /** Starts a random wait, which gathers more updates and separates stations that heard the same thing. */
    private void awaitTurn() {
        if (schedule.startWaiting()) {
            setTimer();
        }
    }

    private void setTimer() {
        timer.start(Duration.ofNanos(Math.max(0, schedule.untilNext())));
    }

    private void sendIfDue() {
        if (schedule.untilNext() <= 0) {
            takeTurn();
        }
        setTimer();
    }

    /** Sends a packet, unless no hello is due and other stations have meanwhile sent everything that was waiting. */
    private void takeTurn() {
        reconsiderAll();
        if (link.neighborhood.tryIntroduction()) {
            // Include this node's advertisement, so that the first packet that the neighbour hears gives it a route
            // here.
            announce(core.identity.address, RouteUpdates.Form.ADVERT);
        }
        List<RoutingPacket.Item> items = takeItems();
        boolean more = !updates.isEmpty() || !requests.isEmpty();
        schedule.stopWaiting(more);
        if (helloOwed || !items.isEmpty() || schedule.untilHello() <= 0) {
            send(items);
        }
        urgent &= more;
        if (more) {
            awaitTurn();
        }
    }

    private void send(List<RoutingPacket.Item> items) {
        Duration interval = core.routes.intervals.hello(link);
        Message packet =
                write((int) interval.multipliedBy(Intervals.HELLOS_IN_A_HOLD).toSeconds(), updates.digest(), items);
        helloOwed = false;
        schedule.sent(link.timing.airtime(packet.length()), interval, urgent);
        link.neighborhood.holds.watchLoad();
        transmit(packet);
    }

    /** Updates and requests take turns to go first, so that neither can starve the other. */
    private List<RoutingPacket.Item> takeItems() {
        List<RoutingPacket.Item> items = new ArrayList<>();
        int room =
                link.mtu - RoutingFormat.headerLength(link.neighborhood.heard().size());
        int left = counter % 2 == 0 ? requests.takeInto(items, room) : room;
        requests.takeInto(items, updates.takeInto(items, left, nextCounter()));
        return items;
    }

    private int nextCounter() {
        return (counter + 1) & 0xffff;
    }

    private Message write(int holdSeconds, int digest, List<RoutingPacket.Item> items) {
        counter = nextCounter();
        return RoutingFormat.write(new RoutingPacket(
                new RoutingPacket.Hello(
                        core.identity.address, link.tag, counter, holdSeconds, digest, link.neighborhood.heard()),
                items));
    }

    private void transmit(Message packet) {
        sent.increment();
        link.broadcast(packet.setPriority(Priority.ROUTING));
    }
}
