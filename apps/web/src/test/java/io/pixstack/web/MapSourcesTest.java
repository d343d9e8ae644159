package io.pixstack.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MapSourcesTest {
    private static final long NOW = 1_000_000;

    private final Map<String, TableCopy> tables = new HashMap<>();

    @Test
    void theRosterComesFirstAndOtherTablesAddWhatItLacks() {
        table("stations", "callsign,hops,via", "B,1,B", "C,2,B", "D,4,B");
        table("station-links", "from,to,quality-percent", "A,B,90", "B,A,70", "C,B,50");
        table("heard", "station,last-heard", "B," + NOW, "OLD," + NOW, "GONE,0");
        table("dsr-routes", "destination,route", "C,A > C", "FAR,A > OLD > FAR");
        table("neighbors", "address,link-address", "10.0.0.9,FAR", "10.0.0.8,UNSEEN");

        assertThat(links("A")).containsExactly("A-B 70", "B-C 50", "B~D", "A-OLD", "FAR-OLD");
        assertThat(json("A"))
                .contains("{\"id\":\"FAR\",\"self\":false,\"name\":\"\",\"address\":\"10.0.0.9\",\"hops\":2}");
    }

    @Test
    void anOSPFRouterIsFoundOnItsMapWhateverItsId() {
        table("ospf-neighbors", "router-id,address", "2.2.2.2,10.0.0.2");
        table(
                "ospf-map",
                "from,to,state",
                "1.1.1.1,10.0.0.0/24,in use",
                "10.0.0.0/24,2.2.2.2,in use",
                "2.2.2.2,10.0.0.0/24,",
                "2.2.2.2,3.3.3.3,one-way");
        table("neighbors", "address,link-address", "10.0.0.2,02:00:00:00:00:02");
        table("routes", "destination,gateway,origin", "10.1.0.0/24,10.0.0.2,ospf");

        assertThat(links("")).containsExactly("10.0.0.0/24-10.0.0.1", "10.0.0.0/24-2.2.2.2");
        assertThat(json("")).contains("\"address\":\"10.0.0.2\",\"hops\":1");
    }

    @Test
    void whatIsKnownOnlyByItsNextHopLiesBeyondThat() {
        table(
                "aodv-routes",
                "destination,state,next-hop,hops",
                "10.0.0.3,active,10.0.0.2,2",
                "10.0.0.4,active,10.0.0.2,3",
                "10.0.0.5,invalid,10.0.0.2,3");
        table("routes", "destination,gateway,origin", "10.0.0.0/24,,connected", "10.1.0.0/24,10.0.0.6,rip");

        assertThat(links(""))
                .containsExactly(
                        "10.0.0.1-10.0.0.2",
                        "10.0.0.2-10.0.0.3",
                        "10.0.0.2~10.0.0.4",
                        "10.0.0.1-10.0.0.6",
                        "10.0.0.6~10.1.0.0/24");
    }

    @Test
    void aStationThatClaimsThisOnesAddressIsStillAnother() {
        table("heard", "station,last-heard");
        table("stations", "callsign,address,hops", "B,10.0.0.1,1");

        assertThat(links("A")).containsExactly("A-B");
    }

    @Test
    void aNodesOwnKeyIsNoOtherStation() {
        table("keynet-routes", "destination,interface,gateway", "own,,self", "near,radio,near", "far,radio,near");

        assertThat(links("")).containsExactly("10.0.0.1-near", "far~near");
    }

    @Test
    void aLargeMeshIsCutShort() {
        table(
                "stations",
                "callsign,hops",
                IntStream.range(0, 300).mapToObj(i -> "S" + i + ",1").toArray(String[]::new));

        assertThat(links("A")).hasSize(MeshMap.MOST_NODES - 1);
        assertThat(json("A")).endsWith("\"omitted\":101}");
    }

    private void table(String name, String columns, String... rows) {
        List<List<Object>> cells = Stream.of(rows)
                .map(row -> Stream.of(row.split(",", -1))
                        .<Object>map(cell -> cell.matches("[0-9]+") ? Long.valueOf(cell) : cell)
                        .toList())
                .toList();
        tables.put(name, new TableCopy("", List.of(columns.split(",", -1)), cells, 0));
    }

    private String json(String callsign) {
        List<Reading.Link> own = List.of(new Reading.Link("radio", "up", "10.0.0.1/24", callsign, Optional.empty()));
        Reading reading =
                new Reading(this, NOW, List.of(), Set.of(), false, own, tables, List.of(), List.of(), List.of());
        return new String(JSONValues.encode(MapSources.draw("hilltop", reading).toJSON()), StandardCharsets.UTF_8);
    }

    /** Writes a direct link with a hyphen, any other with a tilde, and then its quality. */
    private List<String> links(String callsign) {
        return Pattern.compile("\"from\":\"(.*?)\",\"to\":\"(.*?)\",\"quality\":(\\w+),\"direct\":(\\w+)")
                .matcher(json(callsign))
                .results()
                .map(link -> link.group(1)
                        + (link.group(4).equals("true") ? "-" : "~")
                        + link.group(2)
                        + (link.group(3).equals("null") ? "" : " " + link.group(3)))
                .toList();
    }
}
