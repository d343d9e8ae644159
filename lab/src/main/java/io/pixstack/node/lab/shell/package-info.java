/** Driving a lab by typed commands. */
@NullMarked
package io.pixstack.node.lab.shell;

import org.jspecify.annotations.NullMarked;
