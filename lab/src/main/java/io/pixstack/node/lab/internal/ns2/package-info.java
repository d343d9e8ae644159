/**
 * Reads ns-2's scenario files. They are Tcl programs, but only the few commands that describe movement and constant-rate
 * traffic are understood, as data: nothing is evaluated, and any other command is refused with its file and line.
 */
@NullMarked
package io.pixstack.node.lab.internal.ns2;

import org.jspecify.annotations.NullMarked;
