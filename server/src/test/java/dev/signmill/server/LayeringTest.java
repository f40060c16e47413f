package dev.signmill.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.signmill.crypto.SigningKey;
import dev.signmill.policy.internal.access.PolicyCallers;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final JavaClasses SERVER = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.signmill.server");

    @Test
    void thereIsNoCircle() {
        slices().matching("dev.signmill.(**)").should().beFreeOfCycles().check(SERVER);
    }

    @Test
    void onlyThePipelineSigns() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(SigningKey.class)
                .orShould()
                .dependOnClassesThat(JavaClass.Predicates.resideInAnyPackage(
                                "dev.signmill.pipeline.internal..", "dev.signmill.policy.internal..")
                        .and(DescribedPredicate.not(JavaClass.Predicates.equivalentTo(PolicyCallers.class))))
                .check(SERVER);
    }
}
