package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaTest {
    private static final FileSchema NODE = FileSchema.of("node");
    private static final FileSchema LAB = FileSchema.of("lab");

    private static final String GOOD_NODE = """
            name: hilltop
            interfaces:
              radio:
                address: 10.44.0.1/24
                layers:
                  - kiss: {tcp: "127.0.0.1:8001", port: 0x1, rts-cts: off, startup-delay: 1s500ms}
                  - ax25: {callsign: N0CALL-1, dsr: {cache: link}}
              wire:
                address: 10.9.0.1/30
                layers: {udp: {listen: "127.0.0.1:5000", neighbors: {10.9.0.2: "127.0.0.1:5001"}}}
            protocols:
              - keynet
              - rip: {interfaces: wire, authentication: {id: 2, key: 1234}}
              - ospf: {per-interface: {wire: {cost: 5}}}
            routes: [{to: default, via: 10.9.0.2}]
            """;

    private static final String GOOD_LAB = """
            seed: 1
            nodes:
              a: {interfaces: {lan: {address: 10.1.0.1/24, layers: [ethernet: {device: eth0}]}}}
              b: {interfaces: {lan: {address: 10.1.0.2/24, layers: [ethernet: {mtu: 1400, device: eth1}]}}}
              c: {interfaces: {lan: {address: 10.1.0.3/24, layers: [ethernet: {device: eth2}]}}}
            field: {positions: {x: [0m, 5m]}, nodes: 2, template: {interfaces: {wifi: {layers: [ethernet: {device: w}]}}}, grid: {columns: 2}}
            links: [[a, b, c]]
            traffic: [{from: a, to: b, every: 1s}]
            events: [{at: 1s, stop: a}]
            expect: {delivery-ratio: 5%}
            """;

    @Test
    void bothAreSchemasOfDraft7() {
        Schema draft = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(SchemaLocation.of("classpath:draft-07/schema"));
        assertThat(draft.validate("{\"type\": 1}", InputFormat.JSON)).isNotEmpty();
        assertThat(draft.validate(NODE.json(), InputFormat.JSON)).isEmpty();
        assertThat(draft.validate(LAB.json(), InputFormat.JSON)).isEmpty();
    }

    @Test
    void eachAcceptsWhatCheckDoesAndNotTheOtherKind(@TempDir Path folder) throws IOException {
        for (String text : List.of(GOOD_NODE, GOOD_LAB)) {
            Invoked check = Invoked.pixstack(
                    "check", Files.writeString(folder.resolve("f.yaml"), text).toString());
            assertThat(check.status()).as(check.err()).isZero();
        }
        assertThat(NODE.mistakes(GOOD_NODE)).isEmpty();
        assertThat(LAB.mistakes(GOOD_LAB)).isEmpty();
        assertThat(NODE.mistakes(GOOD_LAB)).isNotEmpty();
        assertThat(LAB.mistakes(GOOD_NODE)).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            name:                | nam:
            address:             | adress:
            kiss:                | kis:
            port: 0x1            | prot: 1
            port: 0x1            | port: 16
            rts-cts: off         | rts-cts: maybe
            1s500ms              | 90
            callsign: N0CALL-1,  | ''
            cache: link          | cash: link
            cache: link          | cache: tree
            "127.0.0.1:5001"     | [1, 2]
            - keynet             | - kiss
            - keynet             | - {keynet: {}, ip: {}}
            id: 2                | number: 2
            cost: 5              | price: 5
            via:                 | by:
            """)
    void aMistakeInANodeFails(String right, String wrong) {
        assertThat(NODE.mistakes(GOOD_NODE.replace(right, wrong))).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            seed:          | sead:
            mtu: 1400      | mut: 1400
            {device: w}    | {devise: w}
            columns:       | colums:
            [0m, 5m]       | [0m]
            [[a, b, c]]    | [{endpoints: [a, b], los: 1}]
            [[a, b, c]]    | [{endpoints: [a, b], loss: 5}]
            every:         | evry:
            stop: a        | halt: a
            delivery-ratio | delivery
            """)
    void aMistakeInALabFails(String right, String wrong) {
        assertThat(LAB.mistakes(GOOD_LAB.replace(right, wrong))).isNotEmpty();
    }
}
