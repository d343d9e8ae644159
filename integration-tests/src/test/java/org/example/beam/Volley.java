package org.example.beam;

import io.pixstack.api.Message;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.node.lab.workload.DatagramFlow;
import io.pixstack.node.lab.workload.DatagramWorkload;
import io.pixstack.node.lab.workload.Workload;
import io.pixstack.node.lab.workload.WorkloadProvider;
import java.util.List;

/** Sends each datagram as soon as the one before has arrived. */
public final class Volley extends AbstractProvider implements WorkloadProvider {
    private static final Option<Integer> SHOTS = Option.required("shots", OptionType.integer(1, 1000), "How many.");

    private record Shots(int count, int size) implements DatagramWorkload {
        @Override
        public void start(DatagramFlow flow) {
            flow.schedule(flow.start(), () -> flow.send(new byte[size]));
            flow.onArrival(arrived -> {
                int next = arrived.getU16(0) + 1;
                if (next < count) {
                    flow.send(Message.allocate(size).setU16(0, next).toBytes());
                }
            });
        }
    }

    public Volley() {
        super("volley", "One datagram after another.", List.of(SHOTS));
    }

    @Override
    public Workload create(Options options) {
        return new Shots(options.get(SHOTS), 10);
    }
}
