package io.pixstack.node.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.Toys;
import org.junit.jupiter.api.Test;

class ResultsJSONTest {
    @Test
    void givesTheTotalsAndThenEachFlow() {
        String json = resultsOf(Toys.row() + """
                duration: 30s
                traffic: [{from: a, to: c, every: 10s}]
                events: [{at: 15s, cut: [a, b]}]
                """);

        assertThat(json).startsWith("""
                {
                  "seed": 1,
                  "duration_s": 30.0,
                  "sent": 3,
                  "delivered": 2,
                  "delivery_ratio": 0.666667,
                  "duplicates": 0,
                  "in_flight": 0,
                  "drops": {
                    "wire.cut": 1
                  },
                  "latency_mean_ms": 15.0,
                  "latency_p95_ms": 15.0,
                  "mean_hops": 2.0,
                  "transmissions": 5,
                  "routing_transmissions": 0,
                  "routing_bytes": 0,
                  "airtime_s": 0.0,
                """).contains("\"from\": \"a\"");
    }

    @Test
    void aMeanOfNothingIsNull() {
        assertThat(resultsOf(Toys.row())).contains("\"delivery_ratio\": null", "\"mean_hops\": null", "\"flows\": []");
    }

    private static String resultsOf(String file) {
        try (Lab lab = Toys.lab(file)) {
            lab.run();
            return ResultsJSON.of(lab);
        }
    }
}
