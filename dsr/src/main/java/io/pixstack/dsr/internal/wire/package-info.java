/** Packets and their wire format (RFC 4728, section 6). Nothing here keeps state between packets. */
@NullMarked
package io.pixstack.dsr.internal.wire;

import org.jspecify.annotations.NullMarked;
