package io.pixstack.benchmarks.ns2;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** What a simulator reported of one run. A run that delivers nothing has a latency of NaN, which meets no target. */
record Outcome(double sent, double delivered, double routing, double p95Millis, double transmissions) {
    static Outcome ofLab(String json) throws IOException {
        Map<String, Double> figures = numbers(json);
        return new Outcome(
                required(figures, "sent"),
                required(figures, "delivered"),
                required(figures, "routing_transmissions"),
                figures.getOrDefault("latency_p95_ms", Double.NaN),
                required(figures, "transmissions"));
    }

    /** Reads the output of {@code ns2-report.py}, which leaves out a count of zero. */
    static Outcome ofNS2(String json) throws IOException {
        Map<String, Double> figures = numbers(json);
        return new Outcome(
                required(figures, "sent"),
                required(figures, "delivered"),
                figures.getOrDefault("routing_pkts", 0.0),
                figures.getOrDefault("p95_ms", Double.NaN),
                Double.NaN);
    }

    /** Reads what TCP delivered from the output of {@code run-ns2.tcl}, which has other lines before its JSON. */
    static double bytesDelivered(String output) throws IOException {
        return required(numbers(output.substring(Math.max(0, output.indexOf('{')))), "bytes_delivered");
    }

    static Outcome mean(List<Outcome> runs) {
        return new Outcome(
                mean(runs, Outcome::sent),
                mean(runs, Outcome::delivered),
                mean(runs, Outcome::routing),
                mean(runs, Outcome::p95Millis),
                mean(runs, Outcome::transmissions));
    }

    double percentDelivered() {
        return 100 * (delivered / sent);
    }

    private static double mean(List<Outcome> runs, ToDoubleFunction<Outcome> figure) {
        return runs.stream().mapToDouble(figure).average().orElseThrow();
    }

    private static double required(Map<String, Double> figures, String key) throws IOException {
        Double value = figures.get(key);
        if (value == null) {
            throw new IOException("the results have no '" + key + "'");
        }
        return value;
    }

    private static Map<String, Double> numbers(String json) throws IOException {
        Map<String, Double> numbers = new HashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            parser.nextToken();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                if (parser.nextToken().isNumeric()) {
                    numbers.put(key, parser.getDoubleValue());
                }
                parser.skipChildren();
            }
        }
        return numbers;
    }
}
