/**
 * What lies between simulated nodes: radios and wires.
 *
 * <p>{@link io.pixstack.sim.internal.media.Media} gives each device that a stack opens a {@link io.pixstack.sim.internal.media.Port}, and
 * links say which ports reach which. A port outlives its device, so a node can be stopped and started again. Each kind
 * of {@link io.pixstack.api.device.DeviceSpec} has its own kind of port.
 *
 * <p>A radio is a KISS TNC that behaves as Dire Wolf does: p-persistent access, a queue of its own for repeated frames
 * that skips the random wait, all waiting frames in one key-up, and HDLC framing counted bit by bit. It departs from
 * Dire Wolf in having a small buffer, as hardware has. There is no signal strength: any overlap spoils a frame.
 *
 * <p>A receiver gets the bytes and nothing else that it could act on. Only the {@link io.pixstack.api.Trace} travels
 * beside them.
 */
@NullMarked
package io.pixstack.sim.internal.media;

import org.jspecify.annotations.NullMarked;
