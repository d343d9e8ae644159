package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.internal.UserFiles;
import io.pixstack.node.lab.internal.LabRecording;
import io.pixstack.node.lab.internal.Simulation;
import io.pixstack.node.report.internal.ReportFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code lab --report} does before the run and after it. */
final class LabReport {
    private final Path path;
    private final ReportFile file;
    private final String title;
    private final LabRecording recording;

    /** Starts to record a lab, or refuses the path. */
    LabReport(Path path, @Nullable Path capture, LabSource source, Simulation lab) {
        this.path = path;
        file = ReportFile.check(path, "--report", "lab", source.inputs(lab.spec()));
        if (capture != null && resolved(capture).equals(resolved(path))) {
            throw new BadInputException(
                    new Location(path.toString(), 0), "--pcap names this file too; give --report another name");
        }
        // Reports are passed around, so they do not tell where their author keeps files.
        title = Stream.of(source.path(), source.traffic)
                .filter(Objects::nonNull)
                .map(input -> String.valueOf(input.toAbsolutePath().normalize().getFileName()))
                .collect(Collectors.joining(" with "));
        recording = lab.record();
    }

    /** Writes the report, and returns whether it could. */
    boolean write(Consumer<String> complaints) {
        try {
            file.write(out -> recording.writeReport(title, out));
            return true;
        } catch (IOException e) {
            complaints.accept(Text.escape(path.toString()) + ": the report cannot be written: " + UserFiles.reason(e));
            return false;
        }
    }

    private static Path resolved(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException e) {
            Path absolute = file.toAbsolutePath();
            Path folder = absolute.getParent();
            return folder == null ? absolute : resolved(folder).resolve(absolute.getFileName());
        }
    }
}
