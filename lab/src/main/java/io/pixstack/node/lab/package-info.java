/**
 * A network of nodes in virtual time.
 *
 * <p>A {@link io.pixstack.node.lab.Lab} builds each node exactly as a live one is built, on simulated devices, and runs
 * them all on the caller's thread. The same description and seed give the same run.
 */
@NullMarked
package io.pixstack.node.lab;

import org.jspecify.annotations.NullMarked;
