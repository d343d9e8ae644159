/**
 * Reading users' text files, and writing files that are whole or absent. These block, so a running layer must not call
 * them.
 */
@NullMarked
package io.pixstack.api.file;

import org.jspecify.annotations.NullMarked;
