package io.pixstack.node.lab.internal.traffic;

import io.pixstack.node.lab.internal.network.LabNodes;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.DatagramWorkload;
import io.pixstack.node.lab.workload.StreamWorkload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;

/** The flows of a running lab. */
public final class Flows {
    private final LabNodes nodes;
    private final Ledger ledger;
    private final Switchboard switchboard = new Switchboard();
    private final List<FlowRun> all = new ArrayList<>();

    public Flows(LabNodes nodes, Ledger ledger) {
        this.nodes = nodes;
        this.ledger = ledger;
    }

    /** Sets a flow going, or refuses it with its place. */
    public void add(LabSpec.Flow flow, Duration labDuration, RandomGenerator random) {
        FlowRun.Setup setup = new FlowRun.Setup(all.size(), flow, labDuration, nodes, ledger, random);
        all.add(flow.location()
                .<FlowRun>attempt(() -> flow.workload() instanceof StreamWorkload streams
                        ? new StreamRun(setup, streams, switchboard).begin()
                        : new DatagramRun(setup, (DatagramWorkload) flow.workload()).begin()));
    }

    public List<FlowRun> all() {
        return Collections.unmodifiableList(all);
    }

    public List<StreamRun> streams() {
        return all.stream()
                .filter(StreamRun.class::isInstance)
                .map(StreamRun.class::cast)
                .toList();
    }

    /** Keeps the results as they are while the lab's nodes are closed. */
    public void close() {
        switchboard.close();
    }
}
