/** What a flow sends, and when: the door for kinds of traffic. */
@NullMarked
package io.pixstack.node.lab.workload;

import org.jspecify.annotations.NullMarked;
