package io.pixstack.node.lab.file;

import io.pixstack.node.lab.internal.ns2.MovementFile;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.sim.motion.Movement;
import io.pixstack.sim.motion.Position;
import io.pixstack.sim.motion.Track;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * The movement of a lab file's field.
 *
 * @param layout moves the first {@code laidOut} nodes; any further tracks that it has go unused
 * @param pinned the nodes that stand at a given place instead, by their index; all that follow the layout's are here
 */
record FieldMovement(Movement layout, int laidOut, SortedMap<Integer, Position> pinned) implements Movement {
    @Override
    public List<Track> tracks(long seed, Duration duration) {
        List<Track> tracks = new ArrayList<>(layout.tracks(seed, duration).subList(0, laidOut));
        pinned.forEach((index, position) -> {
            if (index < laidOut) {
                tracks.set(index, Track.at(position));
            } else {
                tracks.add(Track.at(position));
            }
        });
        return tracks;
    }

    /** Returns the file that a field's movement was read from, if there is one. */
    static Optional<MovementFile> fileOf(LabSpec.@Nullable Field field) {
        return field != null && field.movement() instanceof FieldMovement own && own.layout instanceof MovementFile file
                ? Optional.of(file)
                : Optional.empty();
    }

    /** Returns the number by which ns-2's files know a field's node. Those that the movement file lacks follow its last. */
    static int numberOf(int index, @Nullable MovementFile file) {
        if (file == null) {
            return index;
        }
        int last = file.numbers().size() - 1;
        return file.numbers().get(Math.min(index, last)) + Math.max(0, index - last);
    }
}
