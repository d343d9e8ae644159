/** A run as people and other programs read it: its story, its totals, JSON, and a page that replays it. */
@NullMarked
package io.pixstack.node.lab.report;

import org.jspecify.annotations.NullMarked;
