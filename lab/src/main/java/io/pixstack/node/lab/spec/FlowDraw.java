package io.pixstack.node.lab.spec;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Turns random flows into flows. */
final class FlowDraw {
    /** Keeps these draws apart from the others that one seed decides. */
    private static final long STREAM = 0x666c_6f77_7321L;

    private FlowDraw() {}

    static List<LabSpec.Flow> all(List<LabSpec.Traffic> traffic, long seed) {
        SplittableRandom seeds = new SplittableRandom(seed ^ STREAM);
        List<LabSpec.Flow> flows = new ArrayList<>();
        for (LabSpec.Traffic each : traffic) {
            if (each instanceof LabSpec.RandomFlows wanted) {
                draw(wanted, seeds.split(), flows);
            } else if (each instanceof LabSpec.Flow flow) {
                flows.add(flow);
            }
        }
        return List.copyOf(flows);
    }

    /** Draws one flow after another, so that asking for more keeps the first ones. */
    private static void draw(LabSpec.RandomFlows wanted, RandomGenerator random, List<LabSpec.Flow> flows) {
        List<String> nodes = wanted.among();
        LabSpec.Flow like = wanted.like();
        Set<Long> taken = new HashSet<>();
        while (taken.size() < wanted.flows()) {
            int from = random.nextInt(nodes.size());
            int to = random.nextInt(nodes.size());
            if (from != to && taken.add((long) from * nodes.size() + to)) {
                flows.add(new LabSpec.Flow(
                        nodes.get(from),
                        nodes.get(to),
                        like.over(),
                        like.workload(),
                        like.start()
                                .plusNanos(random.nextLong(
                                        Math.max(1, wanted.spread().toNanos()))),
                        like.stop(),
                        like.location()));
            }
        }
    }
}
