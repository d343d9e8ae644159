package io.pixstack.node.lab.internal;

import io.pixstack.node.lab.LabResults;
import io.pixstack.node.report.internal.Page;
import java.io.IOException;
import java.io.OutputStream;

/**
 * What a lab has done since {@link Simulation#record}, kept for a report. Its size is bounded: a long or large run is thinned
 * evenly, and the report says so.
 */
public final class LabRecording {
    private final Simulation lab;
    private final Recorder recorder;

    LabRecording(Simulation lab, Recorder recorder) {
        this.lab = lab;
        this.recorder = recorder;
    }

    /**
     * Writes the run so far as one HTML page that needs no other file and no network. Call it before the lab is closed.
     * The caller closes the stream.
     */
    public void writeReport(String title, OutputStream out) throws IOException {
        LabResults results = lab.results();
        new Page(title)
                .with("lab/body.html", "lab/lab.css")
                .with("lab/format.js", "lab/history.js", "lab/layout.js", "lab/player.js", "lab/viewport.js")
                .with("lab/map.js", "lab/charts.js", "lab/flows.js", "lab/summary.js", "lab/main.js")
                .writeTo(out, json -> new ReportData(json, recorder).write(title, lab.spec(), results));
    }
}
