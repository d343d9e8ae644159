package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.util.Text;
import io.pixstack.node.lab.workload.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns what is asked of one {@code Agent/TCP} into flows: one for each time that it sends, up to a stop. */
final class TCPSender {
    /** A count of packets that never runs out. */
    static final long ENDLESS = Connection.ENDLESS;

    enum Verb {
        /** Sends until so many packets have gone in all. */
        START,
        STOP,
        /** Sends until so many packets have gone in all, and takes back any beyond them. */
        PRODUCE,
        PRODUCE_MORE,
        /** Sends so many more bytes, rounded up to whole packets. */
        SEND
    }

    record Order(double at, Verb verb, long amount, TclCommand command) {
        static Order counted(double at, Verb verb, TclCommand command) {
            if (verb == Verb.SEND && command.word(2).equals("-1")) {
                return new Order(at, Verb.START, ENDLESS, command);
            }
            String what = verb == Verb.SEND ? "a number of bytes" : "a number of packets";
            return new Order(at, verb, Units.whole(command, 2, what, Integer.MAX_VALUE), command);
        }
    }

    private final Agent agent;
    private final List<Order> orders = new ArrayList<>();

    TCPSender(Agent agent) {
        this.agent = agent;
    }

    /** Takes a command to the agent itself, of the kind that FTP gives it. */
    void order(TclCommand command, double at) {
        Verb verb =
                switch (command.size() + " " + command.word(1)) {
                    case "3 advance" -> Verb.PRODUCE;
                    case "3 advanceby" -> Verb.PRODUCE_MORE;
                    case "3 send" -> Verb.SEND;
                    default ->
                        throw command.notUnderstood("an agent of TCP can only advance N, advanceby N and send BYTES;"
                                + " start and stop the FTP that is attached to it");
                };
        orders.add(Order.counted(at, verb, command));
    }

    void addAll(List<Order> more) {
        orders.addAll(more);
    }

    void addFlows(List<TrafficFile.Flow> flows, Consumer<String> warnings) {
        int flowsBefore = flows.size();
        // As in ns-2, orders for one time are obeyed as they were written.
        orders.sort(Comparator.comparingDouble(Order::at)
                .thenComparingInt(order -> order.command().location().line()));
        List<FTP.Batch> batches = new ArrayList<>();
        Duration start = Duration.ZERO;
        long packets = 0;
        for (Order order : orders) {
            Duration at = TclCommand.duration(order.at());
            if (order.verb() == Verb.STOP) {
                addFlow(batches, start, at, flows);
                batches.clear();
                packets = 0;
                continue;
            }
            long total = totalAfter(order, packets, flows.size() > flowsBefore);
            if (total > packets) {
                start = batches.isEmpty() ? at : start;
                batches.add(new FTP.Batch(
                        at.minus(start), total == ENDLESS ? ENDLESS : (total - packets) * agent.packetSize));
                packets = total;
            }
        }
        addFlow(batches, start, null, flows);
        if (flows.size() == flowsBefore) {
            warnings.accept(describe("never sends; attach an " + FTPSource.CLASS + " to it, and start that"));
        } else if (flows.size() > flowsBefore + 1) {
            warnings.accept(describe("sends again after a stop, which here makes a new connection and a new flow"));
        }
    }

    private long totalAfter(Order order, long packets, boolean hasStopped) {
        if (order.verb() == Verb.START || order.verb() == Verb.PRODUCE) {
            if (order.amount() < packets || (hasStopped && order.amount() != ENDLESS)) {
                throw order.command()
                        .error("what this sends depends on how much " + Text.quote(agent.name)
                                + " has sent by then; use 'producemore N' to send more, or 'stop' to send no more");
            }
            // Once the connection is made, ns-2 counts its SYN among the packets.
            return packets == 0 || order.amount() == ENDLESS ? order.amount() : Math.max(packets, order.amount() - 1);
        }
        long more = order.verb() == Verb.SEND ? (order.amount() - 1) / agent.packetSize + 1 : order.amount();
        return packets == ENDLESS ? ENDLESS : packets + more;
    }

    private void addFlow(
            List<FTP.Batch> batches, Duration start, @Nullable Duration stop, List<TrafficFile.Flow> flows) {
        if (batches.isEmpty() || start.equals(stop)) {
            return;
        }
        if (flows.size() == ScenarioLimits.FLOWS) {
            throw agent.error("is past the limit of " + ScenarioLimits.FLOWS + " flows; use fewer");
        }
        TrafficFile.End from = agent.requireNode();
        Agent sink = agent.requirePeer();
        FTP workload = new FTP(batches, agent.packetSize, agent.window(), sink.type.endsWith("/DelAck"));
        flows.add(new TrafficFile.Flow(from, sink.requireNode(), FTP.OVER, workload, start, stop, agent.location));
    }

    private String describe(String problem) {
        return String.valueOf(agent.error(problem).getMessage());
    }
}
