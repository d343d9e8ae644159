/**
 * Following a node from outside, in the same way whether it is live or in a lab: its events, counters, tables and
 * frames.
 */
@NullMarked
package io.pixstack.node.observe;

import org.jspecify.annotations.NullMarked;
