package dev.signmill.policy;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses POLICY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackagesOf(Policy.class);

    @Test
    void thereIsNoCircle() {
        SlicesRuleDefinition.slices()
                .matching("dev.signmill.(**)")
                .should()
                .beFreeOfCycles()
                .check(POLICY);
    }

    @Test
    void whatDecidesKnowsNeitherTheLogNorYaml() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAnyPackage("..rules", "..approvals", "..judging", "..ledger")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("..internal.log", "..internal.yaml", "org.snakeyaml..", "java.nio.file")
                .check(POLICY);
    }
}
