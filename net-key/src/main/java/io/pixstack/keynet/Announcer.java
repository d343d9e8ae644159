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

/** Sends one link's routing packets. Each is a hello, with the news and requests that have gathered. */
final class Announcer {
    private final Core core;
    private final Link<?> link;
    private final News news;
    private final Requests requests;
    private final Turns turns;
    private final Timer timer;
    private final Counter sent;

    private int counter;
    private boolean hurried;
    private boolean helloOwed;

    Announcer(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
        news = new News(core, link);
        requests = new Requests(core, link);
        timer = core.context.timer(this::sendIfDue);
        sent = core.context.forInterface(link.via.name()).counter("routing-packets-sent");
        turns = new Turns(core.context, link.contention, core.routes.pace.hello(link));
    }

    /** Tells of a destination, and checks soon after that the neighbours have heard. */
    void announce(KeyAddress destination, News.Form form) {
        if (news.add(destination, form)) {
            hurried = true;
            awaitTurn();
        }
    }

    /** Tells of a destination without that check, which the next hello makes in time. */
    void renew(KeyAddress destination, News.Form form) {
        if (news.add(destination, form)) {
            awaitTurn();
        }
    }

    /** Tells a new neighbour of every route, with the advertisements that its own offers do not show it to have. */
    void brief(Neighbor neighbor) {
        news.addAll(neighbor, false);
        hurry();
    }

    /** Tells of every route again, for a neighbour that has missed something. */
    void repeat(Neighbor neighbor) {
        news.addAll(neighbor, true);
        hurry();
    }

    void repeat(Neighbor neighbor, RoutingPacket.RepeatRequest missed) {
        news.addAgain(neighbor, missed);
        hurry();
    }

    /** Tells of a route that was withheld, if a neighbour now needs it. */
    void reconsider(KeyAddress destination) {
        if (news.isWithheld(destination)) {
            announce(destination, News.Form.ROUTE);
        }
    }

    void reconsiderAll() {
        if (link.isSlow) {
            core.routes.all().forEach(destination -> reconsider(destination.address));
        }
    }

    void forget(KeyAddress destination) {
        news.forget(destination);
    }

    void ask(RoutingPacket.Directed request) {
        requests.add(request);
        awaitTurn();
    }

    /** Sends a hello soon, and more at growing intervals. */
    void hurry() {
        hurried = true;
        greet();
    }

    /** Sends one hello soon. */
    void greet() {
        helloOwed = true;
        awaitTurn();
    }

    void sayGoodbye() {
        transmit(write(0, 0, List.of()));
    }

    void close() {
        timer.cancel();
    }

    /** The random wait gathers more news, and parts stations that have heard the same thing. */
    private void awaitTurn() {
        if (turns.startWaiting()) {
            setTimer();
        }
    }

    private void setTimer() {
        timer.start(Duration.ofNanos(Math.max(0, turns.untilNext())));
    }

    private void sendIfDue() {
        if (turns.untilNext() <= 0) {
            takeTurn();
        }
        setTimer();
    }

    /** Sends nothing if no hello is due, and the other stations have meanwhile said all that was waiting. */
    private void takeTurn() {
        reconsiderAll();
        if (link.neighborhood.tryIntroduction()) {
            // Whichever packet it hears first then holds all that it needs for a route to this node.
            announce(core.identity.address, News.Form.ADVERT);
        }
        List<RoutingPacket.Item> items = takeItems();
        boolean more = !news.isEmpty() || !requests.isEmpty();
        turns.stopWaiting(more);
        if (helloOwed || !items.isEmpty() || turns.untilHello() <= 0) {
            send(items);
        }
        hurried &= more;
        if (more) {
            awaitTurn();
        }
    }

    private void send(List<RoutingPacket.Item> items) {
        Duration interval = core.routes.pace.hello(link);
        Message packet =
                write((int) interval.multipliedBy(Pace.HELLOS_IN_A_HOLD).toSeconds(), news.digest(), items);
        helloOwed = false;
        turns.sent(link.timing.airtime(packet.length()), interval, hurried);
        link.neighborhood.holds.watchLoad();
        transmit(packet);
    }

    /** News and requests take turns to go first, so that neither can starve the other. */
    private List<RoutingPacket.Item> takeItems() {
        List<RoutingPacket.Item> items = new ArrayList<>();
        int room =
                link.mtu - RoutingFormat.headerLength(link.neighborhood.heard().size());
        int left = counter % 2 == 0 ? requests.takeInto(items, room) : room;
        requests.takeInto(items, news.takeInto(items, left, nextCounter()));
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
