package io.pixstack.web;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one visit to the stack's thread brought back.
 *
 * @param reading empty if the station is off
 * @param lab the lab's section of the state, which a live node lacks
 * @param cost how long the visit kept that thread
 */
record Snapshot(Optional<Reading> reading, Optional<Map<String, @Nullable Object>> lab, Duration cost) {}
