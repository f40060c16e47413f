package dev.signmill.cli;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Main knows the commands, commands know only the shared packages, and those know only the ones below them. */
class LayeringTest {
    private static final JavaClasses CLI = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.signmill.cli");

    /** A new package is a command's until it is named here. */
    private static final DescribedPredicate<JavaClass> COMMANDS = JavaClass.Predicates.resideInAPackage(
                    "dev.signmill.cli..")
            .and(JavaClass.Predicates.resideOutsideOfPackages(
                    "dev.signmill.cli", "..cli.options", "..cli.input", "..cli.process", "..cli.terminal"));

    @Test
    void arrowsPointDown() {
        // spotless:off
        layeredArchitecture().consideringOnlyDependenciesInLayers()
                .layer("main").definedBy("dev.signmill.cli")
                .layer("commands").definedBy(COMMANDS)
                .layer("options").definedBy("..cli.options")
                .layer("input").definedBy("..cli.input")
                .layer("process").definedBy("..cli.process")
                .layer("terminal").definedBy("..cli.terminal")
                .whereLayer("main").mayNotBeAccessedByAnyLayer()
                .whereLayer("options").mayOnlyAccessLayers("input", "process", "terminal")
                .whereLayer("input").mayOnlyAccessLayers("terminal")
                .whereLayer("process").mayOnlyAccessLayers("terminal")
                .whereLayer("terminal").mayNotAccessAnyLayer()
                .check(CLI);
        // spotless:on
    }

    /** The other libraries have a test like this one of their own. */
    @Test
    void theEngineKotlinAndKafkaHaveNoCircle() {
        slices().matching("dev.signmill.(**)")
                .should()
                .beFreeOfCycles()
                .check(new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .importPackages("dev.signmill.crypto", "dev.signmill.kotlin", "dev.signmill.kafka"));
    }

    @Test
    void noCommandKnowsAnother() {
        slices().matching("dev.signmill.cli.(*)..")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(DescribedPredicate.alwaysTrue(), DescribedPredicate.not(COMMANDS))
                .check(CLI);
    }
}
