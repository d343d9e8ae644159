/** The lab as the command line presents it: the story, the summary, JSON and the shell. None of this is public API. */
@NullMarked
package io.pixstack.node.lab.internal;

import org.jspecify.annotations.NullMarked;
