package io.pixstack.node.internal;

import io.pixstack.sim.ns2.Limits;
import io.pixstack.sim.ns2.MovementFile;
import io.pixstack.sim.ns2.TrafficFile;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;

/** Opens ns-2's scenario files, which can be too large to hold as text. */
public final class ScenarioFiles {
    private ScenarioFiles() {}

    public static MovementFile movement(Path file) {
        try (Reader text = UserFiles.openText(file, Limits.FILE_BYTES)) {
            return MovementFile.read(text, file.toString());
        } catch (IOException e) {
            throw UserFiles.unreadable(file, e);
        }
    }

    public static TrafficFile traffic(Path file) {
        try (Reader text = UserFiles.openText(file, Limits.FILE_BYTES)) {
            return TrafficFile.read(text, file.toString());
        } catch (IOException e) {
            throw UserFiles.unreadable(file, e);
        }
    }
}
