/** What the replay, the sweep's report and the live page share. */
@NullMarked
package io.pixstack.page;

import org.jspecify.annotations.NullMarked;
