package io.tarn.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static JavaClasses classes;

    @BeforeAll
    static void load() throws IOException {
        try (Stream<Path> folders = Files.find(Peers.HOME, 4, (path, attributes) -> path.endsWith("target/classes"))) {
            classes = new ClassFileImporter().importPaths(folders.toList());
        }
    }

    /** A package may use itself, and of the others below the parent only those listed. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            io.tarn         | wire    | wire
            io.tarn         | bench   | bench
            io.tarn         | config  | wire
            io.tarn         | formats | wire
            io.tarn         | sender  | wire config
            io.tarn         | importer | wire config sender formats
            io.tarn         | agent   | wire config sender formats
            io.tarn         | http    | wire config
            io.tarn         | iceberg | wire config
            io.tarn         | ingest  | wire config http
            io.tarn         | flink   | wire config iceberg lakefiles
            io.tarn         | lakefiles | lakefiles
            io.tarn         | trino   | wire config iceberg
            io.tarn         | console | wire config
        io.tarn.console | formula | formula
        io.tarn.console | schema  | formula
        io.tarn.console | files   | formula schema
        io.tarn.console | data    | formula schema
        io.tarn.console | grafana | formula schema
        io.tarn         | gateway | wire config iceberg lakefiles http formats sender console
            io.tarn.gateway | syntax  | syntax
            io.tarn.gateway | plan    | syntax
            io.tarn.gateway | eval    | syntax plan
            io.tarn.gateway | tail    | syntax eval
            io.tarn.gateway | template | syntax eval
            io.tarn.gateway | rules   | syntax plan eval template
            io.tarn.gateway | lake    | syntax plan eval
            io.tarn.gateway | files   | syntax plan eval lake
            io.tarn.gateway.files.internal | cache | cache
            io.tarn.gateway.files.internal | table | cache
            io.tarn.gateway.files.internal | index | cache table
            io.tarn.gateway.files.internal | scan  | cache table index
            io.tarn.gateway | sql     | syntax plan eval lake tail template rules
            io.tarn.gateway | store   | syntax plan eval lake files tail sql template rules
            io.tarn.gateway | datasets | syntax plan eval
        io.tarn.gateway | http    | syntax plan eval rules datasets
            """)
    void dependenciesPointOneWay(String parent, String name, String allowed) {
        String[] usable = Stream.of((name + " " + allowed).split(" ", -1))
                .map(other -> parent + "." + other + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(parent + "." + name + "..")
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage(parent + "..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(usable)))
                .check(classes);
    }

    @Test
    void onlyTheGatewaysSqlPackageUsesJdbcOrIceberg() {
        noClasses()
                .that()
                .resideInAPackage("io.tarn.gateway..")
                .and()
                .resideOutsideOfPackage("..sql")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "org.apache.iceberg..")
                .check(classes);
    }

    @Test
    void theFileLayerKnowsNeitherFlinkNorIceberg() {
        noClasses()
                .that()
                .resideInAPackage("io.tarn.lakefiles..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.flink..", "org.apache.iceberg..")
                .check(classes);
    }

    /** NullAway checks only what is marked. */
    @Test
    void everyPackageIsNullMarked() {
        assertThat(classes.stream().map(JavaClass::getPackage).distinct().filter(found -> !found.getName()
                        .endsWith(".generated")))
                .isNotEmpty()
                .allMatch(found -> found.isAnnotatedWith(NullMarked.class));
    }
}
