/**
 * AX.25's connected mode, versions 2.0 and 2.2, as byte streams.
 *
 * <p>An {@link io.pixstack.ax25.AX25Protocol} offers a {@link io.pixstack.ax25.connected.ConnectedMode}, which calls other
 * stations and takes their calls. Each connection is an {@link io.pixstack.ax25.connected.AX25Link}. On a mesh, a link to
 * a callsign that a mesh station serves travels inside DSR packets, and any other link is plain AX.25.
 *
 * <p>The specification resets a link after an error, which can lose or repeat data unnoticed. Here such a link ends with a
 * reason, and the peer is told with DM (section 6.3.5).
 */
@NullMarked
package io.pixstack.ax25.connected;

import org.jspecify.annotations.NullMarked;
