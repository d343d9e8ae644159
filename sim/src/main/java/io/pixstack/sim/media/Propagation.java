package io.pixstack.sim.media;

/** How a signal weakens between the ports on a field. A path loss is a linear ratio of powers, not decibels, on any one scale. */
public interface Propagation {
    /** Returns the metres beyond which no frame can be read. */
    double range();

    /** Returns the loss of one transmission on its way to one receiver. It may differ each time, as with fading. */
    double pathLoss(Port sender, Port receiver, double squaredMetres);

    /** Returns the greatest path loss at which a frame can be read. */
    double mostPathLoss();
}
