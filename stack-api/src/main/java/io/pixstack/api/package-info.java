/**
 * The layer contract: the x-kernel's uniform interface, typed.
 *
 * <p>A {@link io.pixstack.api.Protocol} offers sessions to the layers above it, and is a {@link
 * io.pixstack.api.Receiver} of the layer below. A layer that only changes, delays or drops messages is a {@link
 * io.pixstack.api.Filter}, and one that opens a device is a {@link io.pixstack.api.BottomLayer}. Four rules hold
 * everywhere:
 *
 * <ul>
 *   <li>One thread runs a stack, so a layer holds no locks and never blocks.
 *   <li>A {@link io.pixstack.api.Message} is borrowed for the length of a call. To keep it, copy it.
 *   <li>Time, randomness, storage and devices come from the {@link io.pixstack.api.Context}, never from the system.
 *   <li>Bad input from the network is a counted drop, never an exception.
 * </ul>
 */
@NullMarked
package io.pixstack.api;

import org.jspecify.annotations.NullMarked;
