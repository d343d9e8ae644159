package io.pixstack.node.lab;

import io.pixstack.node.lab.internal.traffic.StreamRun;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** What a lab's flows over streams have carried so far. The fates of their packets are in the {@link LabResults}. */
public final class StreamResults {
    private final Transfer total;
    private final SortedMap<Integer, Transfer> flows = new TreeMap<>();

    StreamResults(List<StreamRun> runs) {
        total = new Transfer(runs);
        runs.forEach(run -> flows.put(run.index, new Transfer(List.of(run))));
    }

    /** Returns the figures of all these flows together. */
    public Transfer total() {
        return total;
    }

    /** Returns each flow's figures, by its position in {@link LabResults#flows}. Flows of datagrams are left out. */
    public SortedMap<Integer, Transfer> flows() {
        return Collections.unmodifiableSortedMap(flows);
    }
}
