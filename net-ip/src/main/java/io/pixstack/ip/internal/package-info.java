/** The wire formats of IPv4, ICMP and UDP, their decoders, and the plug-in. Not part of the API. */
@NullMarked
package io.pixstack.ip.internal;

import org.jspecify.annotations.NullMarked;
