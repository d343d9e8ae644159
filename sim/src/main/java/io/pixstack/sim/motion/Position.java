package io.pixstack.sim.motion;

/** A place on a flat field, in metres. */
public record Position(double x, double y) {
    public Position {
        if (!Double.isFinite(x) || !Double.isFinite(y)) {
            throw new IllegalArgumentException("a position must be finite");
        }
    }

    public double distanceTo(Position other) {
        double east = other.x - x;
        double north = other.y - y;
        return Math.sqrt(east * east + north * north);
    }
}
