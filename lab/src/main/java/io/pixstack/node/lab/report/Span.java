package io.pixstack.node.lab.report;

/** A stretch of time, in microseconds, for which something held of some nodes: a route, a stop or a cut. */
final class Span {
    static final long OPEN = -1;

    /** The two times take about as much of a report as this many nodes. */
    private static final int COST_OF_TIMES = 6;

    final long from;
    final int[] nodes;
    long until = OPEN;

    Span(long from, int... nodes) {
        this.from = from;
        this.nodes = nodes;
    }

    /** Offers this to a sample. It is kept or forgotten whole, so thinning never shows what was not so. */
    Span keptIn(Sample<Span> sample) {
        sample.add(this, COST_OF_TIMES + nodes.length);
        return this;
    }
}
