/**
 * What lies between simulated nodes, and the door for a medium of one's own.
 *
 * <p>{@link io.pixstack.sim.media.Media} gives each device that a stack opens a {@link io.pixstack.sim.media.Port},
 * which a {@link io.pixstack.sim.media.MediumProvider} makes. Links, or distance on a {@link
 * io.pixstack.sim.media.Field}, say which ports reach which. A port outlives its device, so a node can be stopped and
 * started again.
 *
 * <p>A receiver gets the bytes and nothing else that it could act on. Only the {@link io.pixstack.api.Trace} travels
 * beside them.
 */
@NullMarked
package io.pixstack.sim.media;

import org.jspecify.annotations.NullMarked;
