package io.pixstack.arq;

import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import java.util.ArrayList;
import java.util.List;

/** A packet of a test, and what became of it. Its first four bytes are its index in the network's list. */
final class Packet implements TransmitFeedback {
    final int index;
    final Host from;
    final Host to;
    final long flow;
    final byte[] bytes;
    final List<Outcome> outcomes = new ArrayList<>();
    int offers;
    int arrivals;
    boolean withdrawn;

    Packet(int index, Host from, Host to, long flow, byte[] bytes) {
        this.index = index;
        this.from = from;
        this.to = to;
        this.flow = flow;
        this.bytes = Message.of(bytes).setInt(0, index).toBytes();
    }

    int number() {
        return (int) (flow * 0x3333) & 0xffff;
    }

    boolean ended(Outcome outcome) {
        return outcomes.size() == offers && outcomes.get(offers - 1) == outcome;
    }

    @Override
    public void report(Outcome outcome) {
        outcomes.add(outcome);
    }

    @Override
    public boolean isWithdrawn() {
        return withdrawn;
    }

    @Override
    public String toString() {
        return "packet %d from %s of flow %d and %d bytes: %s, arrived %d times"
                .formatted(index, from.address, flow, bytes.length, outcomes, arrivals);
    }
}
