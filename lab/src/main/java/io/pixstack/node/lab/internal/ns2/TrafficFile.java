package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.node.lab.workload.Workload;
import java.io.IOException;
import java.io.Reader;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The content of an ns-2 file of traffic, as {@code cbrgen.tcl} writes them.
 *
 * @param warnings what is allowed but probably not meant, each with its file and line
 */
public record TrafficFile(List<Flow> flows, List<String> warnings) {
    /** A node's number, and the line that names it. */
    public record End(int node, Location location) {}

    /**
     * A flow of a lab, between nodes that are known by their numbers.
     *
     * @param stop the time before which its last packet is sent, or null if there is none
     */
    public record Flow(
            End from,
            End to,
            String over,
            Workload workload,
            Duration start,
            @Nullable Duration stop,
            Location location) {}

    public TrafficFile {
        flows = List.copyOf(flows);
        warnings = List.copyOf(warnings);
    }

    /**
     * Reads a file to its end.
     *
     * @param file its name, for messages
     * @throws BadInputException with the file, the line and the cure
     */
    public static TrafficFile read(Reader text, String file) throws IOException {
        TrafficReader reader = new TrafficReader();
        new TclCommands(text, file).forEach(reader::accept);
        return reader.finish(file);
    }

    /** Refuses a file of too many flows, and keeps none of them, so that the refusal takes little memory. */
    public static void checkCount(Reader text, String file) throws IOException {
        TclCommands commands = new TclCommands(text, file);
        int flows = 0;
        for (TclCommand command = commands.next(); command != null; command = commands.next()) {
            if (command.word(0).equals("set")
                    && (command.word(2).contains(CBRSource.CLASS)
                            || command.word(2).contains("FTP"))
                    && ++flows > ScenarioLimits.FLOWS) {
                throw TrafficReader.tooMany(command);
            }
        }
    }
}
