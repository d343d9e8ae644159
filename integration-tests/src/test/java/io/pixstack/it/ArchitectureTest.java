package io.pixstack.it;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the table in docs/design.md true. */
class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.pixstack");

    private static final String[] LAYERS = {
        "io.pixstack.dsr..",
        "io.pixstack.arp..",
        "io.pixstack.arq..",
        "io.pixstack.ax25..",
        "io.pixstack.ethernet..",
        "io.pixstack.ip..",
        "io.pixstack.udp..",
        "io.pixstack.tun..",
        "io.pixstack.tcp..",
        "io.pixstack.rip..",
        "io.pixstack.aodv..",
        "io.pixstack.linkstate..",
        "io.pixstack.keynet..",
        "io.pixstack.filters..",
        "io.pixstack.ports..",
        "io.pixstack.tncserver..",
        "io.pixstack.messages.."
    };

    @ParameterizedTest
    @CsvSource({
        "api,  io.netty.buffer org.slf4j",
        "driver, com.sun.jna io.netty",
        "dsr,  org.slf4j",
        "arp,  ",
        "arq,  ",
        "ax25, io.pixstack.arq io.pixstack.dsr io.pixstack.arp com.fazecast io.netty",
        "ethernet, com.sun.jna org.pcap4j io.netty.buffer",
        "ip,   io.pixstack.dsr io.pixstack.arp",
        "udp,  io.netty",
        "tun,  com.sun.jna",
        "tcp,  io.pixstack.ip",
        "rip,  io.pixstack.ip",
        "aodv, io.pixstack.ip",
        "linkstate, io.pixstack.ip",
        "filters, ",
        "ports, ",
        "tncserver, io.pixstack.ax25",
        "messages, io.pixstack.ip io.pixstack.ax25",
        "page, com.fasterxml",
        "web, io.pixstack.node io.pixstack.page io.netty com.fasterxml",
        "keynet, io.pixstack.arp com.southernstorm",
        "sim,  io.netty.buffer org.junit.jupiter.api",
        "node, io.pixstack.sim io.pixstack.page io.netty org.slf4j org.snakeyaml com.fasterxml de.siegmar",
        "lnx,  io.pixstack.node io.pixstack.sim",
        "cli,  io.pixstack.node io.pixstack.web io.pixstack.sim picocli com.fasterxml org.jline org.slf4j sun.misc com.sun.net.httpserver"
    })
    void aModuleUsesOnlyWhatItMay(String module, String others) {
        String allowed = "java javax jdk.net io.netty.util org.jspecify io.pixstack.api io.pixstack.driver io.pixstack."
                + module + " " + Objects.toString(others, "");
        classes()
                .that()
                .resideInAPackage("io.pixstack." + module + "..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(Pattern.compile(" ")
                        .splitAsStream(allowed)
                        .map(name -> name + "..")
                        .toArray(String[]::new))
                .check(CODE);
    }

    @Test
    void ipsCoreDoesNotKnowDSR() {
        noClasses()
                .that()
                .resideInAPackage("io.pixstack.ip..")
                .and()
                .haveNameNotMatching(".*\\.(IPProtocol|IPDSRModule.*|DSR.*)")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*DSR.*|io\\.pixstack\\.dsr\\..*")
                .check(CODE);
    }

    @Test
    void aRealNodeNeedsNeitherTheSimulationNorTheLab() {
        noClasses()
                .that()
                .resideInAnyPackage("io.pixstack.node..", "io.pixstack.web..", "io.pixstack.page..")
                .and()
                .resideOutsideOfPackage("io.pixstack.node.lab..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.pixstack.sim..", "io.pixstack.node.lab..")
                .check(CODE);
    }

    @Test
    void noModuleUsesAnothersInternalPackages() {
        List<Dependency> onInternals = Stream.concat(
                        CODE.stream(), new ClassFileImporter().importPackages("org.example").stream())
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(each -> each.getTargetClass().getPackageName().matches("io\\.pixstack\\..*\\.internal(\\..*)?"))
                .toList();
        assertThat(onInternals)
                .isNotEmpty()
                .filteredOn(each -> !moduleOf(each.getOriginClass()).equals(moduleOf(each.getTargetClass())))
                .extracting(Dependency::getDescription)
                .isEmpty();
    }

    /** Returns the jar or the folder that a class was loaded from. */
    private static String moduleOf(JavaClass type) {
        String place =
                type.getBaseComponentType().getSource().orElseThrow().getUri().toString();
        return place.substring(0, place.lastIndexOf(type.getPackageName().replace('.', '/')));
    }

    @ParameterizedTest
    @ValueSource(strings = {"node", "lnx", "sim", "cli"})
    void packagesFormNoCycle(String module) {
        slices().matching("io.pixstack.(**)")
                .should()
                .beFreeOfCycles()
                .check(CODE.that(resideInAnyPackage("io.pixstack." + module + "..")));
    }

    @Test
    void theAPIShowsNoInternalType() {
        List<JavaMember> members = CODE.stream()
                .filter(ArchitectureTest::isAPI)
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> !Collections.disjoint(member.getModifiers(), Set.of(PUBLIC, PROTECTED)))
                .toList();
        assertThat(members)
                .isNotEmpty()
                .filteredOn(member -> member.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> type.getName().startsWith("io.pixstack.") && !isAPI(type)))
                .isEmpty();
    }

    private static boolean isAPI(JavaClass type) {
        return !type.getPackageName().contains(".internal")
                && type.getModifiers().contains(PUBLIC)
                && type.getEnclosingClass().map(ArchitectureTest::isAPI).orElse(true);
    }

    @Test
    void layersTakeTimeAndRandomnessFromTheirContext() {
        noClasses()
                .that()
                .resideInAnyPackage(LAYERS)
                .and(resideOutsideOfPackage("..internal..")
                        .or(resideInAnyPackage("io.pixstack.dsr..", "io.pixstack.arq..")))
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(Math.class, "random")
                .orShould()
                .callConstructor(Random.class)
                .orShould()
                .callConstructor(SecureRandom.class)
                .check(CODE);
    }
}
