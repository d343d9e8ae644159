/** Measurements of speed and memory. docs/performance.md has the method and the figures. */
@NullMarked
package io.pixstack.benchmarks;

import org.jspecify.annotations.NullMarked;
