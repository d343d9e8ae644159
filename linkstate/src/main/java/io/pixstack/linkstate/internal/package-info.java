/** OSPF's wire formats (RFC 2328, appendices A and D) and its plug-ins. Not part of the API. */
@NullMarked
package io.pixstack.linkstate.internal;

import org.jspecify.annotations.NullMarked;
