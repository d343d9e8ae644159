package io.pixstack.cli;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.util.Text;
import io.pixstack.cli.internal.sweep.Heading;
import io.pixstack.cli.internal.sweep.Row;
import io.pixstack.cli.internal.sweep.SweepCSV;
import io.pixstack.cli.internal.sweep.SweepReport;
import io.pixstack.node.internal.UserFiles;
import io.pixstack.node.report.internal.ReportFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a sweep's rows go, whether they were just run or come from shards. */
final class SweepOutput {
    private static final int MAX_COMPLAINTS = 20;

    private final Main main;
    private final Heading heading;
    private final boolean perRun;
    private final @Nullable Path report;
    private final @Nullable ReportFile page;
    private final List<Row> rows = new ArrayList<>();
    private int troubled;

    /** Checks the report's file now, so that a wrong name costs no runs. */
    SweepOutput(Main main, Heading heading, boolean perRun, @Nullable Path report, Collection<Path> inputs) {
        this.main = main;
        this.heading = heading;
        this.perRun = perRun;
        this.report = report;
        this.page = report == null ? null : ReportFile.check(report, "--report", "sweep", inputs);
        if (perRun) {
            main.out().println(SweepCSV.runHeader(heading));
        }
    }

    void add(Row row) {
        rows.add(row);
        if (perRun) {
            main.out().println(SweepCSV.run(heading, row));
            main.out().flush();
        }
        if (row.status() != Row.Status.OK && ++troubled <= MAX_COMPLAINTS) {
            main.complain(row.complaint(heading));
        }
    }

    int size() {
        return rows.size();
    }

    /** Writes what needs all the rows, and returns the exit status. */
    int finish() {
        boolean reported = report == null || writeReport(report);
        if (!perRun) {
            SweepCSV.means(heading, rows).forEach(main.out()::println);
        }
        main.out().flush();
        if (troubled > MAX_COMPLAINTS) {
            main.complain("and " + (troubled - MAX_COMPLAINTS) + " more; --per-run lists them");
        }
        return reported && troubled == 0 ? Main.SUCCESS : Main.FAILURE;
    }

    private boolean writeReport(Path file) {
        try {
            requireNonNull(page).write(out -> SweepReport.write(heading, rows, out));
            return true;
        } catch (IOException e) {
            main.complain(Text.escape(file.toString()) + ": the report cannot be written: " + UserFiles.reason(e));
            return false;
        }
    }
}
