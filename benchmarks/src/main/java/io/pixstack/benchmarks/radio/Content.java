package io.pixstack.benchmarks.radio;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.zip.DeflaterOutputStream;

/** What a file holds. */
enum Content {
    RANDOM,
    TEXT;

    static final Path PROSE = Path.of("/usr/share/common-licenses/GPL-3");

    byte[] bytes(int length) throws IOException {
        if (this == TEXT) {
            try (InputStream prose = Files.newInputStream(PROSE)) {
                return prose.readNBytes(length);
            }
        }
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    /** The share of its length that is left when the whole file is deflated. */
    double deflated(int length) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream deflater = new DeflaterOutputStream(packed)) {
            deflater.write(bytes(length));
        }
        return (double) packed.size() / length;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
