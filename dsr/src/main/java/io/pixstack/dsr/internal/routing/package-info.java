/** Route Discovery, forwarding, Route Errors and salvaging, and what each packet teaches the route cache. */
@NullMarked
package io.pixstack.dsr.internal.routing;

import org.jspecify.annotations.NullMarked;
