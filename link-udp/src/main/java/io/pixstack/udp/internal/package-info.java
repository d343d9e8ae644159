/** The {@code udp} layer's wire format and plug-ins. Not part of the API. */
@NullMarked
package io.pixstack.udp.internal;

import org.jspecify.annotations.NullMarked;
