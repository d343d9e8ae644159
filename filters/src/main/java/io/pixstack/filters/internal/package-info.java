/** The plug-ins of the filters. Not part of the API. */
@NullMarked
package io.pixstack.filters.internal;

import org.jspecify.annotations.NullMarked;
