package io.pixstack.node.lab.report;

import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.StreamResults;
import io.pixstack.page.Page;
import java.io.IOException;
import java.io.OutputStream;

/**
 * What a lab has done since {@link #record}, kept for a report. Its size is bounded: a long or large run is thinned
 * evenly, and the report says so.
 */
public final class Replay {
    private final Lab lab;
    private final Recorder recorder;

    private Replay(Lab lab) {
        this.lab = lab;
        this.recorder = new Recorder(lab);
        lab.observe(recorder);
    }

    /**
     * Starts to keep what a report needs, which does not change the run. Call it before anything is done to the lab.
     *
     * @throws IllegalStateException if time has passed
     */
    public static Replay record(Lab lab) {
        if (!lab.elapsed().isZero()) {
            throw new IllegalStateException("a recording must begin before the lab runs");
        }
        return new Replay(lab);
    }

    /**
     * Writes the run so far as one HTML page that needs no other file and no network. Call it before the lab is closed.
     * The caller closes the stream.
     */
    public void writeReport(String title, OutputStream out) throws IOException {
        LabResults results = lab.results();
        StreamResults streams = lab.streamResults();
        new Page(title)
                .withWidgets()
                .with(Replay.class, "body.html", "replay.css")
                .with(Replay.class, "data.js", "dom.js", "drag.js", "history.js", "bursts.js", "story.js")
                .with(Replay.class, "player.js", "controls.js", "keys.js", "address.js", "status.js")
                .with(Replay.class, "tracks.js", "viewport.js", "pen.js", "map.js", "axes.js", "chart.js", "charts.js")
                .with(Replay.class, "table.js", "flows.js", "streams.js", "drops.js", "events.js")
                .with(Replay.class, "summary.js", "main.js")
                .writeTo(out, json -> new ReportData(json, recorder).write(title, lab.spec(), results, streams));
    }
}
