/**
 * From files to running stacks.
 *
 * <p>A node file is read into a {@link io.pixstack.node.NodeSpec}, which names layers and protocols that {@link
 * io.pixstack.node.Plugins} has found; this module knows no layer in any other way. A {@link io.pixstack.node.Node} is
 * the stack of a spec, built in any environment: a lab's, or the real one that {@link io.pixstack.node.LiveStack}
 * supplies. Checking a file builds it too, on devices that do nothing, so a check and a start cannot disagree. A {@link
 * io.pixstack.node.NodeConsole} runs an operator's commands as events on the stack's thread.
 *
 * <p>Files are YAML 1.2, with the merge key of YAML 1.1. Scalars are not typed by their looks: the option that takes
 * one says what it means.
 */
@NullMarked
package io.pixstack.node;

import org.jspecify.annotations.NullMarked;
