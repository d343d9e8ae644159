/** Reading and writing the files that users name. Each refusal names the file, the line and the cure. */
@NullMarked
package io.pixstack.node.file;

import org.jspecify.annotations.NullMarked;
