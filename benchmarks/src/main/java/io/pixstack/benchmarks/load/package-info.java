/** Delivered against offered load, for stations that all send to one gateway. Each run is a lab that starts cold. */
@NullMarked
package io.pixstack.benchmarks.load;

import org.jspecify.annotations.NullMarked;
