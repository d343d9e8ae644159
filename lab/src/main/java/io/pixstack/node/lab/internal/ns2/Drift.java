package io.pixstack.node.lab.internal.ns2;

import io.pixstack.sim.motion.Position;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * How a node goes on after a jump, as in ns-2's {@code MobileNode::update_position}: each coordinate keeps its rate from the
 * last {@code setdest}, and is held at that of the destination once it has reached or passed it.
 */
record Drift(Position goal, double xRate, double yRate) {
    /** Returns null for an order that leaves the node at rest. */
    static @Nullable Drift of(Position from, Position goal, double speed) {
        double distance = from.distanceTo(goal);
        return distance == 0 || speed == 0 || Double.isInfinite(speed)
                ? null
                : new Drift(goal, speed * (goal.x() - from.x()) / distance, speed * (goal.y() - from.y()) / distance);
    }

    /** Gives each corner of the way with its time, and returns the last. Times are in seconds. */
    Position follow(Position start, double from, double until, ObjDoubleConsumer<Position> corners) {
        double xTime = timeLeft(start.x(), goal.x(), xRate);
        double yTime = timeLeft(start.y(), goal.y(), yRate);
        Position reached = start;
        for (double corner : new double[] {0, Math.min(xTime, yTime), Math.max(xTime, yTime)}) {
            double time = Math.min(corner, until - from);
            reached = new Position(
                    xRate != 0 && time >= xTime ? goal.x() : start.x() + xRate * time,
                    yRate != 0 && time >= yTime ? goal.y() : start.y() + yRate * time);
            corners.accept(reached, Math.min(until, from + time));
        }
        return reached;
    }

    private static double timeLeft(double here, double there, double rate) {
        return rate == 0 ? 0 : Math.max(0, (there - here) / rate);
    }
}
