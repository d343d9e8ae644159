/** What routing and maintenance share: the settings, the tables in use, the drop reasons and the calls to the carrier. */
@NullMarked
package io.pixstack.dsr.internal;

import org.jspecify.annotations.NullMarked;
