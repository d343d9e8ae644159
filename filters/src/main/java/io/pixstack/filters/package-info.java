/** Layers to slip into any stack. Each is a {@link io.pixstack.api.Filter}, put in place with {@code over}. */
@NullMarked
package io.pixstack.filters;

import org.jspecify.annotations.NullMarked;
