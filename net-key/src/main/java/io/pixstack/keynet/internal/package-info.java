/** Keynet's wire formats and plug-ins. Not part of the API. */
@NullMarked
package io.pixstack.keynet.internal;

import org.jspecify.annotations.NullMarked;
