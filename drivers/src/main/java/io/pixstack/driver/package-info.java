/** What the drivers of real devices share. Unlike layers, they may block and have threads of their own. */
@NullMarked
package io.pixstack.driver;

import org.jspecify.annotations.NullMarked;
