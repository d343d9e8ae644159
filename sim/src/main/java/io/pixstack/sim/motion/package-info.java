/**
 * Where simulated nodes are, and how they move. Only the media and the lab's reports read it: no layer can learn a
 * position.
 */
@NullMarked
package io.pixstack.sim.motion;

import org.jspecify.annotations.NullMarked;
