/** Helpers that PixStack's own modules share. They are not part of the API, and may change in any release. */
@NullMarked
package io.pixstack.api.internal;

import org.jspecify.annotations.NullMarked;
