package io.pixstack.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.NodeList;

/** What a program gets when it depends on some of the libraries. */
class ArtifactsTest {
    private static final Set<String> NOT_LIBRARIES = Set.of("bom", "cli", "integration-tests", "benchmarks");
    private static final String PASSED_ON =
            "/project/dependencies/dependency[not(scope='test' or scope='provided' or optional='true')]/artifactId";

    @ParameterizedTest
    @CsvSource({
        "stack-api, ",
        "sim, ",
        "dsr, ",
        "arp, ",
        "arq, ",
        "net-ip, arp dsr netty-common",
        "transport-tcp, net-ip arp dsr netty-common",
        "aodv, net-ip arp dsr netty-common",
        "rip, net-ip arp dsr netty-common",
        "linkstate, net-ip arp dsr netty-common",
        "net-key, arp noise-java",
        "filters, ",
        "link-tun, drivers jna",
        "link-ethernet, drivers jna pcap4j-core pcap4j-packetfactory-static",
        "link-udp, drivers netty-transport netty-transport-classes-epoll",
        "link-ax25, drivers arq dsr link-udp jSerialComm netty-transport netty-transport-classes-epoll",
        "drivers, ",
        "ports, drivers netty-transport netty-transport-classes-epoll",
        "tnc-server, link-ax25 drivers arq dsr link-udp jSerialComm netty-transport netty-transport-classes-epoll",
        "messages, net-ip arp netty-common link-ax25 drivers arq dsr link-udp jSerialComm netty-transport netty-transport-classes-epoll",
        "web, runtime page drivers netty-transport netty-transport-classes-epoll netty-codec-http snakeyaml-engine jackson-core",
        "runtime, drivers netty-transport netty-transport-classes-epoll snakeyaml-engine jackson-core",
        "lnx, runtime drivers netty-transport netty-transport-classes-epoll snakeyaml-engine jackson-core",
        "node, runtime lab page lnx sim drivers netty-transport netty-transport-classes-epoll snakeyaml-engine jackson-core fastcsv"
    })
    void aLibraryBringsOnlyWhatItNeeds(String library, String others) throws Exception {
        String expected = library + " stack-api netty-buffer slf4j-api jspecify " + Objects.toString(others, "");
        Set<String> brought = new TreeSet<>(select("pom.xml", PASSED_ON));
        collect(library, brought);
        assertThat(brought).hasSameElementsAs(List.of(expected.strip().split(" ", -1)));
    }

    @Test
    void theBOMListsEveryLibraryAtThisVersion() throws Exception {
        assertThat(select("bom/pom.xml", "//dependency/artifactId")).containsAll(libraries());
        List<String> version = select("pom.xml", "/project/version");
        assertThat(select("bom/pom.xml", "/project/version")).isEqualTo(version);
        assertThat(select("examples/custom-layer/pom.xml", "//pixstack.version"))
                .isEqualTo(version);
    }

    @Test
    void theExampleIsBuiltAgainstTheNettyThatItWillMeet() throws Exception {
        assertThat(select("examples/custom-layer/pom.xml", "//netty.version"))
                .isEqualTo(select("pom.xml", "//dependency[artifactId='netty-bom']/version"));
    }

    @Test
    void theLibrariesAreNamedModulesThatShareNoPackage() throws Exception {
        String version = select("pom.xml", "/project/version").get(0);
        List<ModuleDescriptor> modules = new ArrayList<>();
        for (String library : libraries()) {
            Path jar = Project.ROOT.resolve(folders().get(library) + "/target/" + library + "-" + version + ".jar");
            modules.add(ModuleFinder.of(jar).findAll().iterator().next().descriptor());
        }
        assertThat(modules).extracting(ModuleDescriptor::name).doesNotHaveDuplicates();
        assertThat(modules).allSatisfy(module -> assertThat(module.packages())
                .allMatch(name -> (name + ".").startsWith(module.name() + ".")));
    }

    private static List<String> libraries() throws Exception {
        return folders().keySet().stream()
                .filter(module -> !NOT_LIBRARIES.contains(module))
                .toList();
    }

    /** Returns each module's folder, by its artifact. */
    private static Map<String, String> folders() throws Exception {
        return select("pom.xml", "/project/modules/module").stream()
                .collect(Collectors.toMap(folder -> folder.substring(folder.lastIndexOf('/') + 1), folder -> folder));
    }

    private static void collect(String artifact, Set<String> found) throws Exception {
        String folder = folders().get(artifact);
        if (found.add(artifact) && folder != null) {
            for (String dependency : select(folder + "/pom.xml", PASSED_ON)) {
                collect(dependency, found);
            }
        }
    }

    private static List<String> select(String pom, String path) throws Exception {
        var document = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(Project.ROOT.resolve(pom).toFile());
        var nodes = (NodeList) XPathFactory.newInstance().newXPath().evaluate(path, document, XPathConstants.NODESET);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> nodes.item(i).getTextContent())
                .toList();
    }
}
