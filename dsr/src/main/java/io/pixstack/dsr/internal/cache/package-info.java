/** The data structures: the link cache's graph, the default buffers and tables, and fingerprints of recent packets. */
@NullMarked
package io.pixstack.dsr.internal.cache;

import org.jspecify.annotations.NullMarked;
