/** What a console is made of, for a {@code Dialect} or a front end of one's own. */
@NullMarked
package io.pixstack.node.console;

import org.jspecify.annotations.NullMarked;
