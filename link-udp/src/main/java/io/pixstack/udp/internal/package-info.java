/** The {@code udp} layer's provider, and the driver for UDP sockets, which other link modules use too. Not API. */
@NullMarked
package io.pixstack.udp.internal;

import org.jspecify.annotations.NullMarked;
