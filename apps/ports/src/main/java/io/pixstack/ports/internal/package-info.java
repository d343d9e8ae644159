/** The plug-in's declaration. It is not part of the API. */
@NullMarked
package io.pixstack.ports.internal;

import org.jspecify.annotations.NullMarked;
