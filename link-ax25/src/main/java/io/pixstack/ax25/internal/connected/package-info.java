/**
 * The machinery of connected mode. The {@code LinkMultiplexer} hands each frame to the {@code Call} or the {@code DataLink}
 * of its two callsigns. A link's frames take one {@code LinkPath}, and a program sees the link as a {@code LinkStream}.
 *
 * <p>Section numbers are those of AX.25 2.2, revision 4. The code follows its text, since its diagrams have known errors.
 */
@NullMarked
package io.pixstack.ax25.internal.connected;

import org.jspecify.annotations.NullMarked;
