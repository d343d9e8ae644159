/** The provider, and the Linux driver: the TUN device and its routes. Nothing here is promised to stay. */
@NullMarked
package io.pixstack.tun.internal;

import org.jspecify.annotations.NullMarked;
