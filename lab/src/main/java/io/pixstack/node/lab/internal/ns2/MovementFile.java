package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.sim.motion.Movement;
import io.pixstack.sim.motion.Track;
import java.io.IOException;
import java.io.Reader;
import java.time.Duration;
import java.util.List;

/**
 * The content of an ns-2 movement file, as {@code setdest} and BonnMotion write them.
 *
 * @param file its name
 * @param numbers those of its nodes, in rising order
 * @param tracks for each of them
 * @param lastMove the latest time at which a node is told to move
 * @param warnings what is allowed but probably not meant, each with its file and line
 */
public record MovementFile(
        String file, List<Integer> numbers, List<Track> tracks, Duration lastMove, List<String> warnings)
        implements Movement {
    public MovementFile {
        numbers = List.copyOf(numbers);
        tracks = List.copyOf(tracks);
        warnings = List.copyOf(warnings);
    }

    /**
     * Reads a file to its end.
     *
     * @param file its name, for messages
     * @throws BadInputException with the file, the line and the cure
     */
    public static MovementFile read(Reader text, String file) throws IOException {
        MovementReader reader = new MovementReader();
        new TclCommands(text, file).forEach(reader::accept);
        return reader.finish(file);
    }

    @Override
    public List<Track> tracks(long seed, Duration duration) {
        return tracks;
    }
}
