package io.pixstack.node.lab.internal.ns2;

import io.pixstack.node.file.UserFiles;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Opens ns-2's scenario files, which can be too large to hold as text. */
public final class ScenarioFiles {
    /** The two kinds of file. */
    public enum Kind {
        MOVEMENT,
        TRAFFIC
    }

    /** Enough characters to get past the comments at the top of a file. */
    private static final int HEAD = 1 << 16;

    /** No traffic file of this size or less has too many flows. */
    private static final long FEW_FLOWS_BYTES = 30L * ScenarioLimits.FLOWS;

    private ScenarioFiles() {}

    /** Returns the kind of a file, unless it is something else, or a pipe, which can be read only once. */
    public static Optional<Kind> recognise(Path file) {
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try (Reader text = UserFiles.openText(file, Long.MAX_VALUE)) {
            CharBuffer head = CharBuffer.allocate(HEAD);
            int count = 0;
            while (count >= 0 && head.hasRemaining()) {
                count = text.read(head);
            }
            return recognise(head.flip().toString());
        } catch (IOException e) {
            throw UserFiles.unreadable(file, e);
        }
    }

    /** Goes by the first line that is no comment. */
    public static Optional<Kind> recognise(String text) {
        String first = text.lines()
                .map(line -> line.replace("\ufeff", "")
                        .replace('\u00a0', ' ')
                        .replace('\t', ' ')
                        .strip())
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .findFirst()
                .orElse("");
        if (Stream.of("$n", "$god_", "set ", "Agent/", "Application/").noneMatch(first::startsWith)) {
            return Optional.empty();
        }
        boolean ofNodes = first.contains("$node") && !first.contains("create-connection");
        return Optional.of(ofNodes || first.contains("god_") ? Kind.MOVEMENT : Kind.TRAFFIC);
    }

    public static MovementFile movement(Path file) {
        try (Reader text = open(file, Kind.MOVEMENT)) {
            return MovementFile.read(text, file.toString());
        } catch (IOException e) {
            throw UserFiles.unreadable(file, e);
        }
    }

    /** Opens a file of a known kind. A large traffic file's flows are counted first. */
    public static Reader open(Path file, Kind kind) throws IOException {
        if (kind == Kind.TRAFFIC && Files.isRegularFile(file) && Files.size(file) > FEW_FLOWS_BYTES) {
            try (Reader text = UserFiles.openText(file, ScenarioLimits.FILE_BYTES)) {
                TrafficFile.checkCount(text, file.toString());
            }
        }
        return UserFiles.openText(file, ScenarioLimits.FILE_BYTES);
    }

    public static TrafficFile traffic(Path file) {
        try (Reader text = open(file, Kind.TRAFFIC)) {
            return TrafficFile.read(text, file.toString());
        } catch (IOException e) {
            throw UserFiles.unreadable(file, e);
        }
    }
}
