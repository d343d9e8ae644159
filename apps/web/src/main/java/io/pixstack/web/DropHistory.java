package io.pixstack.web;

import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Explains a station's drops, and remembers when each count was last seen to rise. */
final class DropHistory {
    /** A rise between readings that are further apart than this cannot be dated. */
    private static final long LONGEST_GAP_MILLIS = Duration.ofMinutes(1).toMillis();

    private record Seen(long count, @Nullable Long roseAt, Optional<DropExplanation> meaning) {}

    private final Meanings meanings;
    private Map<String, Seen> seen = Map.of();
    private @Nullable Long readAt;

    DropHistory(Meanings meanings) {
        this.meanings = meanings;
    }

    /** Returns the state's section. */
    List<Object> update(Reading reading) {
        Long now = readAt != null && reading.now() - readAt <= LONGEST_GAP_MILLIS ? Long.valueOf(reading.now()) : null;
        readAt = reading.now();
        Map<String, Seen> latest = new HashMap<>();
        List<Object> section = new ArrayList<>();
        for (Reading.Drop drop : reading.drops()) {
            String key = drop.interfaceName() + " " + drop.reason();
            Seen known = seen.get(key);
            if (known == null) {
                known = new Seen(drop.count(), now, meanings.of(drop.reason(), reading.providers()));
            } else if (known.count() != drop.count()) {
                known = new Seen(drop.count(), now, known.meaning());
            }
            latest.put(key, known);
            section.add(JSONValues.object(
                    "interface", drop.interfaceName(),
                    "reason", drop.reason(),
                    "count", drop.count(),
                    "normal",
                            known.meaning()
                                    .map(meaning -> Text.word(meaning.normal()))
                                    .orElse(""),
                    "text", known.meaning().map(DropExplanation::text).orElse(""),
                    "last", known.roseAt()));
        }
        seen = latest;
        return section;
    }
}
