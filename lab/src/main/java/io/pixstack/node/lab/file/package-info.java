/** Reading lab files, changing them as {@code --set} does, and the door for other formats. */
@NullMarked
package io.pixstack.node.lab.file;

import org.jspecify.annotations.NullMarked;
