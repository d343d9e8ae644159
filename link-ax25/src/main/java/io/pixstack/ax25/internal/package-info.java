/**
 * The AX.25 header's wire format, the plug-ins, and the drivers that reach a real TNC. Nothing here is part of the API.
 *
 * <p>A driver is a stream of bytes that comes back by itself after a loss. It knows nothing of KISS.
 */
@NullMarked
package io.pixstack.ax25.internal;

import org.jspecify.annotations.NullMarked;
