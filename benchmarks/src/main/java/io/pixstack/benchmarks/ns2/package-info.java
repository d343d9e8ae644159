/** Runs ns-2's DSR and ours on the same scenario files, and judges the lab by it. */
@NullMarked
package io.pixstack.benchmarks.ns2;

import org.jspecify.annotations.NullMarked;
