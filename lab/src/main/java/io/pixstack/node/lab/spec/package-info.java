/** What a lab is made of, whether it came from a file or from a program. */
@NullMarked
package io.pixstack.node.lab.spec;

import org.jspecify.annotations.NullMarked;
