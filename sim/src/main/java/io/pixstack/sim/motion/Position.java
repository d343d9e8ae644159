package io.pixstack.sim.motion;

/** A place on a flat field, in metres. */
public record Position(double x, double y) {
    public Position {
        if (!Double.isFinite(x) || !Double.isFinite(y)) {
            throw new IllegalArgumentException("a position must be finite");
        }
    }

    /** Returns the point that is a share of the way from here to {@code goal}. */
    public Position towards(Position goal, double share) {
        return new Position(x + share * (goal.x - x), y + share * (goal.y - y));
    }

    public double distanceTo(Position other) {
        double east = other.x - x;
        double north = other.y - y;
        return Math.sqrt(east * east + north * north);
    }
}
