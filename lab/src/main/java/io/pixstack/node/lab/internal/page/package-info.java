/** A report's page in one file. The style sheets and scripts are resources of this package. */
@NullMarked
package io.pixstack.node.lab.internal.page;

import org.jspecify.annotations.NullMarked;
