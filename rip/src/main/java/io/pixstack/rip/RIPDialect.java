package io.pixstack.rip;

import io.pixstack.rip.internal.CourseFormat;
import io.pixstack.rip.internal.RIPv2Format;
import io.pixstack.rip.internal.WireFormat;

/** A wire format, and the conventions of the routers that use it. */
public enum RIPDialect {
    /** RFC 2453. */
    RIPV2,
    /** Generations 1 and 2 of {@code .lnx} networks: routes to interface addresses, with no mask. */
    LNX2,
    /** Generation 3: routes to interface addresses, with a mask that cannot be trusted. */
    LNX3,
    /** Generation 4: routes to subnets. */
    LNX4;

    boolean isStandard() {
        return this == RIPV2;
    }

    boolean advertisesHosts() {
        return this == LNX2 || this == LNX3;
    }

    /** Returns the metric at which a router advertises its own prefixes. */
    int ownMetric() {
        return isStandard() ? 1 : 0;
    }

    WireFormat format() {
        return isStandard() ? new RIPv2Format() : new CourseFormat(this != LNX2, this == LNX4);
    }
}
