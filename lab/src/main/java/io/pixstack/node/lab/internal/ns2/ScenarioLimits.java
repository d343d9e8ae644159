package io.pixstack.node.lab.internal.ns2;

/** The most that a scenario may hold. A file that passes a limit is refused at that line. */
public final class ScenarioLimits {
    public static final int NODES = 10_000;
    public static final int FLOWS = 100_000;

    /** How far a coordinate may be from the origin. */
    public static final int METRES = 100_000_000;

    public static final long FILE_BYTES = 2L << 30;
    public static final int LINE_LENGTH = 10_000;

    private ScenarioLimits() {}
}
