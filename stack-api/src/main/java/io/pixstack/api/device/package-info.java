/**
 * The bottom of a stack. A device only sends and receives; framing, pacing and priority sit above it, so a lab swaps
 * devices and nothing else.
 */
@NullMarked
package io.pixstack.api.device;

import org.jspecify.annotations.NullMarked;
