/** Typed options. One declaration serves Java callers, node files, {@code xControl} and the console's {@code set}. */
@NullMarked
package io.pixstack.api.config;

import org.jspecify.annotations.NullMarked;
