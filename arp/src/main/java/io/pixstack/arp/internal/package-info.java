/** ARP's wire format and its decoder. Not part of the API. */
@NullMarked
package io.pixstack.arp.internal;

import org.jspecify.annotations.NullMarked;
