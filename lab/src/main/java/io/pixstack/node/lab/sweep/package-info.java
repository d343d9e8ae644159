/**
 * A lab over seeds and values. A {@code Plan} numbers the runs, a {@code Sweep} performs them, and each gives a {@code
 * Row}. Everything after that (means, plots, merging) is worked out from rows alone, whose figures are rounded as they
 * are printed, so shards that went through files add up to the same bytes as one sweep.
 */
@NullMarked
package io.pixstack.node.lab.sweep;

import org.jspecify.annotations.NullMarked;
