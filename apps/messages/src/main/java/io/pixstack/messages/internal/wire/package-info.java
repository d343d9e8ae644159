/** The packets and their bytes. They are not part of the API. */
@NullMarked
package io.pixstack.messages.internal.wire;

import org.jspecify.annotations.NullMarked;
