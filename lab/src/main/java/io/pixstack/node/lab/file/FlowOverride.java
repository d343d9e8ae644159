package io.pixstack.node.lab.file;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.OptionType;
import io.pixstack.node.file.FileKinds;
import io.pixstack.node.lab.internal.ns2.FTP;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.Datagrams;
import io.pixstack.node.lab.workload.Workload;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** Changes the load of flows that come from an ns-2 file, for which the lab file has no keys. */
final class FlowOverride {
    private static final String EVERY = "traffic.every";
    private static final String SIZE = "traffic.size";
    private static final String WINDOW = "traffic.window";
    private static final OptionType<Integer> POSITIVE = OptionType.integer(1, Integer.MAX_VALUE);

    private FlowOverride() {}

    /** Returns whether this is a change to the keys of traffic that consists of files' names alone. */
    static boolean fits(Assignment assignment, ConfigValue lab) {
        List<String> words = assignment.words();
        return words.size() == 2
                && words.get(0).equalsIgnoreCase("traffic")
                && !words.get(1).matches("[0-9]+")
                && FileKinds.find(lab, "traffic")
                        .filter(FlowOverride::namesFiles)
                        .isPresent();
    }

    static List<LabSpec.Traffic> apply(Assignment assignment, List<LabSpec.Traffic> traffic) {
        String key = assignment.key().toLowerCase(Locale.ROOT);
        if (!List.of(EVERY, SIZE, WINDOW).contains(key)) {
            throw assignment.error("the flows of an ns-2 file take only " + EVERY + ", " + SIZE + " and " + WINDOW);
        }
        List<LabSpec.Flow> flows =
                traffic.stream().map(LabSpec.Flow.class::cast).toList();
        if (!flows.isEmpty() && flows.stream().noneMatch(flow -> takes(flow.workload(), key))) {
            throw assignment.error(
                    "this is for flows of " + (key.equals(EVERY) ? "CBR" : "TCP") + ", and the traffic has none");
        }
        return flows.stream()
                .<LabSpec.Traffic>map(flow -> takes(flow.workload(), key)
                        ? new LabSpec.Flow(
                                flow.from(),
                                flow.to(),
                                flow.over(),
                                assignment
                                        .location()
                                        .<Workload>attempt(() -> flow.workload() instanceof FTP ftp
                                                ? changed(ftp, key, assignment)
                                                : changed((Datagrams) flow.workload(), key, assignment)),
                                flow.start(),
                                flow.stop(),
                                flow.location())
                        : flow)
                .toList();
    }

    private static boolean takes(Workload workload, String key) {
        return !key.equals(workload instanceof FTP ? EVERY : WINDOW);
    }

    private static FTP changed(FTP flow, String key, Assignment assignment) {
        int value = POSITIVE.parse(assignment.value());
        return new FTP(
                flow.batches(),
                key.equals(SIZE) ? value : flow.segment(),
                key.equals(WINDOW) ? value : flow.window(),
                flow.delayedAcks());
    }

    private static Datagrams changed(Datagrams flow, String key, Assignment assignment) {
        Duration every = key.equals(EVERY) ? OptionType.DURATION.parse(assignment.value()) : flow.every();
        int size = key.equals(SIZE) ? OptionType.integer(0, Integer.MAX_VALUE).parse(assignment.value()) : flow.size();
        // In ns-2, a gap varies by a share of itself.
        double stretch = (double) every.toNanos() / (double) flow.every().toNanos();
        return new Datagrams(
                size,
                every,
                Duration.ofNanos((long) (stretch * (double) flow.jitter().toNanos())),
                flow.count());
    }

    private static boolean namesFiles(ConfigValue value) {
        return value instanceof ConfigValue.Sequence list
                ? !list.items().isEmpty() && list.items().stream().allMatch(FlowOverride::namesFiles)
                : value instanceof ConfigValue.Scalar name && !name.text().isEmpty();
    }
}
