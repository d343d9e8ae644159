package io.pixstack.tncserver;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Links whose client wrote much, asked to disconnect, and left without waiting. They still deliver what it wrote. */
final class AbandonedLinks {
    static final int MOST = 16;
    static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Context context;
    private final Map<AGWLink, Timer> draining = new LinkedHashMap<>();

    AbandonedLinks(Context context) {
        this.context = context;
    }

    void adopt(AGWLink link) {
        if (!link.abandon(() -> progressed(link))) {
            return;
        }
        if (draining.size() == MOST) {
            link.reset();
        } else {
            draining.put(link, context.schedule(PATIENCE, link::reset));
        }
    }

    void resetAll() {
        List.copyOf(draining.keySet()).forEach(AGWLink::reset);
    }

    private void progressed(AGWLink link) {
        Timer patience = draining.get(link);
        if (patience != null && link.isDraining()) {
            patience.start(PATIENCE);
        } else if (patience != null) {
            patience.cancel();
            draining.remove(link);
        }
    }
}
