package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.internal.Text;
import io.pixstack.cli.internal.sweep.Heading;
import io.pixstack.cli.internal.sweep.Row;
import io.pixstack.cli.internal.sweep.SweepCSV;
import io.pixstack.cli.internal.sweep.SweepReport;
import io.pixstack.node.internal.UserFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a sweep's rows go, whether they were just run or come from shards. */
final class SweepOutput implements AutoCloseable {
    private static final int MAX_COMPLAINTS = 20;

    private final Main main;
    private final Heading heading;
    private final boolean perRun;
    private final @Nullable Path report;
    private final OutputStream page;
    private final List<Row> rows = new ArrayList<>();
    private int troubled;

    /** Opens the report now, so that a wrong name costs no runs. */
    SweepOutput(Main main, Heading heading, boolean perRun, @Nullable Path report, Collection<Path> inputs) {
        this.main = main;
        this.heading = heading;
        this.perRun = perRun;
        this.report = report;
        this.page = report == null ? OutputStream.nullOutputStream() : create(report, inputs);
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

    @Override
    public void close() {
        try {
            page.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean writeReport(Path file) {
        try {
            SweepReport.write(heading, rows, page);
            page.close();
            return true;
        } catch (IOException e) {
            main.complain(Text.escape(file.toString()) + ": the report cannot be written: " + UserFiles.reason(e));
            return false;
        }
    }

    private static OutputStream create(Path file, Collection<Path> inputs) {
        Location place = new Location(file.toString(), 0);
        try {
            for (Path input : inputs) {
                if (Files.exists(file) && Files.isSameFile(file, input)) {
                    throw new BadInputException(place, "the sweep reads this file; give --report another name");
                }
            }
            return Files.newOutputStream(file);
        } catch (IOException e) {
            throw new BadInputException(
                    place,
                    "the report cannot be written: " + UserFiles.reason(e)
                            + "; name a file in a folder that you may write to");
        }
    }
}
