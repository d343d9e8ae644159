/**
 * What the HTML reports share: a page in one file, and the safe writing of it. It is not part of the API. The style
 * sheets and scripts are resources of this package.
 */
@NullMarked
package io.pixstack.node.report.internal;

import org.jspecify.annotations.NullMarked;
