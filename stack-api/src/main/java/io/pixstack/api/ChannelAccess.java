package io.pixstack.api;

/** How a frame is to get onto a shared channel. A link that has no key-ups ignores it. */
public enum ChannelAccess {
    /** The link groups and orders such frames as it sees fit. */
    ORDINARY,
    /** One of several frames that are pushed in one event, to leave in order in one key-up: see {@link Controls#BURST_ROOM}. */
    BURST,
    /** The first frame of a burst for which the other stations are keeping quiet, so that it need not contend. */
    ANSWER
}
