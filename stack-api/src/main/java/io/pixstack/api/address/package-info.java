/** Addresses, and how generic layers read, write and ask for them. */
@NullMarked
package io.pixstack.api.address;

import org.jspecify.annotations.NullMarked;
