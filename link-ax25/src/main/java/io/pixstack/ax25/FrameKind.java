package io.pixstack.ax25;

/** The kinds of AX.25 frame, by their names in section 4.3 of the specification. */
public enum FrameKind {
    I,
    RR,
    RNR,
    REJ,
    SREJ,
    SABM,
    SABME,
    DISC,
    DM,
    UA,
    FRMR,
    UI,
    XID,
    TEST,
    /** An unnumbered frame that AX.25 does not define. */
    UNKNOWN;

    /** Returns whether it asks for a link. */
    public boolean isCall() {
        return this == SABM || this == SABME;
    }

    public boolean isSupervisory() {
        return this == RR || this == RNR || this == REJ || this == SREJ;
    }

    /** Returns whether it carries N(R), so that its control field depends on the link's modulus. */
    public boolean isNumbered() {
        return this == I || isSupervisory();
    }
}
