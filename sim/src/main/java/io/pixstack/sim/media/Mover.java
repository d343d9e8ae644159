package io.pixstack.sim.media;

import io.pixstack.sim.motion.Track;
import java.util.List;

/** Follows one track through a time that never goes back, in a few multiplications for each look. */
final class Mover {
    private final long[] times;
    private final double[] xs;
    private final double[] ys;

    /** The waypoint that the present leg leads to. */
    private int next;

    private long legStart;
    private long legEnd = Long.MIN_VALUE;
    private double startX;
    private double startY;
    private double xPerNano;
    private double yPerNano;

    /** Where it was at the last {@link #moveTo}. */
    double x;

    double y;

    Mover(Track track) {
        List<Track.Waypoint> waypoints = track.waypoints();
        times = new long[waypoints.size()];
        xs = new double[times.length];
        ys = new double[times.length];
        for (int i = 0; i < times.length; i++) {
            times[i] = waypoints.get(i).at().toNanos();
            xs[i] = waypoints.get(i).position().x();
            ys[i] = waypoints.get(i).position().y();
        }
    }

    void moveTo(long now) {
        if (now >= legEnd) {
            startLeg(now);
        }
        double elapsed = (double) (now - legStart);
        x = startX + xPerNano * elapsed;
        y = startY + yPerNano * elapsed;
    }

    /** Returns at least the farthest that it gets, until a later time, from where it is now. */
    double strayUntil(long until) {
        double elapsed = (double) (Math.min(until, legEnd) - legStart);
        double most = squaredDistanceTo(startX + xPerNano * elapsed, startY + yPerNano * elapsed);
        for (int i = next + 1; i < times.length && times[i - 1] <= until; i++) {
            double share = times[i] <= until ? 1 : (double) (until - times[i - 1]) / (double) (times[i] - times[i - 1]);
            most = Math.max(
                    most,
                    squaredDistanceTo(
                            xs[i - 1] + share * (xs[i] - xs[i - 1]), ys[i - 1] + share * (ys[i] - ys[i - 1])));
        }
        return Math.sqrt(most);
    }

    double squaredDistanceTo(double otherX, double otherY) {
        return (otherX - x) * (otherX - x) + (otherY - y) * (otherY - y);
    }

    private void startLeg(long now) {
        while (next < times.length && times[next] <= now) {
            next++;
        }
        int last = Math.max(0, next - 1);
        boolean moving = next > 0 && next < times.length;
        legStart = times[last];
        legEnd = next < times.length ? times[next] : Long.MAX_VALUE;
        startX = xs[last];
        startY = ys[last];
        xPerNano = moving ? (xs[next] - startX) / (double) (legEnd - legStart) : 0;
        yPerNano = moving ? (ys[next] - startY) / (double) (legEnd - legStart) : 0;
    }
}
