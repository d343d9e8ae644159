/** Small helpers that most layers need. None is safe for use by several threads. */
@NullMarked
package io.pixstack.api.util;

import org.jspecify.annotations.NullMarked;
