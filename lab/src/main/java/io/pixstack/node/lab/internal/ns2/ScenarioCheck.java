package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.util.Text;
import io.pixstack.node.Node;
import io.pixstack.sim.motion.Track;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** What {@code check} says of ns-2's scenario files. */
public final class ScenarioCheck {
    private ScenarioCheck() {}

    public static Node.Checked check(ScenarioFiles.Kind kind, Path file, Reader text) throws IOException {
        return switch (kind) {
            case MOVEMENT -> describe(MovementFile.read(text, file.toString()));
            case TRAFFIC -> describe(TrafficFile.read(text, file.toString()));
        };
    }

    public static String count(List<?> things, String noun) {
        return things.size() + " " + noun + (things.size() == 1 ? "" : "s");
    }

    private static Node.Checked describe(MovementFile file) {
        DoubleSummaryStatistics x = new DoubleSummaryStatistics();
        DoubleSummaryStatistics y = new DoubleSummaryStatistics();
        boolean moves = false;
        for (Track track : file.tracks()) {
            moves |= track.waypoints().size() > 1;
            for (Track.Waypoint waypoint : track.waypoints()) {
                x.accept(waypoint.position().x());
                y.accept(waypoint.position().y());
            }
        }
        String line = "ns-2 movement of " + count(file.tracks(), "node") + " on "
                + Math.round(x.getMax() - x.getMin()) + "m by " + Math.round(y.getMax() - y.getMin()) + "m; "
                + (moves ? "the last move starts at " + Text.duration(file.lastMove()) : "none moves");
        return new Node.Checked(List.of(line), file.warnings());
    }

    private static Node.Checked describe(TrafficFile file) {
        int nodes = 0;
        for (TrafficFile.Flow flow : file.flows()) {
            nodes = Math.max(nodes, 1 + Math.max(flow.from().node(), flow.to().node()));
        }
        String line = "ns-2 traffic of " + count(file.flows(), "flow") + ", for " + nodes + " nodes or more";
        return new Node.Checked(List.of(line), file.warnings());
    }
}
