/** The reliable hop's state machines. Not part of the API. */
@NullMarked
package io.pixstack.arq.internal;

import org.jspecify.annotations.NullMarked;
