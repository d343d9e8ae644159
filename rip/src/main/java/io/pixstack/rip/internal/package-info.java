/** RIP's wire formats and plug-ins. Not part of the API. */
@NullMarked
package io.pixstack.rip.internal;

import org.jspecify.annotations.NullMarked;
