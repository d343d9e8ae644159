/** What routing protocols above IP share: signed messages, and warnings about their cost on a slow channel. */
@NullMarked
package io.pixstack.ip.routing;

import org.jspecify.annotations.NullMarked;
