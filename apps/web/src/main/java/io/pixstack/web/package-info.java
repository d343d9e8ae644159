/** The live page of a node or a lab. */
@NullMarked
package io.pixstack.web;

import org.jspecify.annotations.NullMarked;
