package io.pixstack.tcp.internal;

/** The congestion window, in bytes (RFC 5681). It grows by the bytes that are acknowledged, however few the ACKs. */
final class NewReno {
    private int window;
    private int threshold = Integer.MAX_VALUE;
    private int acknowledgedSinceGrowth;
    private int windowBeforeLoss;
    private int thresholdBeforeLoss;

    int window() {
        return window;
    }

    void start(int firstWindow) {
        window = firstWindow;
    }

    /** Section 4.1. */
    void restartAfterIdle(int firstWindow) {
        window = Math.min(window, firstWindow);
    }

    void grow(int acknowledged, int mss, int most) {
        if (window < threshold) {
            window = Math.min(threshold, window + acknowledged);
        } else {
            acknowledgedSinceGrowth += acknowledged;
            if (acknowledgedSinceGrowth >= window) {
                acknowledgedSinceGrowth -= window;
                window += mss;
            }
        }
        window = Math.min(window, most);
    }

    void halve(int flightSize, int mss) {
        windowBeforeLoss = window;
        thresholdBeforeLoss = threshold;
        threshold = Math.max(Math.min(flightSize, window) / 2, 2 * mss);
        window = threshold;
        acknowledgedSinceGrowth = 0;
    }

    void collapse(int mss) {
        window = mss;
    }

    /** Takes back the last reduction, which no loss had called for. */
    void undo() {
        window = Math.max(window, windowBeforeLoss);
        threshold = thresholdBeforeLoss;
    }
}
