/** The boxes, the retries and the plug-in's declaration. They are not part of the API. */
@NullMarked
package io.pixstack.messages.internal;

import org.jspecify.annotations.NullMarked;
