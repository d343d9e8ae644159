/** The plug-ins' declarations. They are not part of the API. */
@NullMarked
package io.pixstack.tncserver.internal;

import org.jspecify.annotations.NullMarked;
