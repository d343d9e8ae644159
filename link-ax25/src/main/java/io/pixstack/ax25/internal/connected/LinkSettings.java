package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.connected.ConnectedOptions;

/** What the links of one interface share: options and counters. */
final class LinkSettings {
    final Context context;
    final Station station;
    final int window;
    final int paclen;
    final int retries;
    boolean callsExtended;

    final Counter opened;
    final Counter failed;
    final Counter retransmissions;
    final Counter timeouts;
    final DropReason truncated;
    final DropReason malformed;
    final DropReason noLink;
    final DropReason refused;
    final DropReason unexpected;
    final DropReason duplicate;
    final DropReason outOfSequence;
    final DropReason busy;

    LinkSettings(Context context, Station station, Options options) {
        this.context = context;
        this.station = station;
        window = options.get(ConnectedOptions.WINDOW);
        paclen = Math.min(options.find(ConnectedOptions.PACLEN).orElse(station.mtu()), station.mtu());
        retries = options.get(ConnectedOptions.RETRIES);
        callsExtended = options.get(ConnectedOptions.VERSION).equals("2.2");
        opened = context.counter("links-opened");
        failed = context.counter("links-failed");
        retransmissions = context.counter("retransmissions");
        timeouts = context.counter("timeouts");
        truncated = context.dropReason("truncated");
        malformed = context.dropReason("malformed");
        noLink = context.dropReason("no-link");
        refused = context.dropReason("call-refused");
        unexpected = context.dropReason("unexpected");
        duplicate = context.dropReason("duplicate");
        outOfSequence = context.dropReason("out-of-sequence");
        busy = context.dropReason("receiver-busy");
    }
}
