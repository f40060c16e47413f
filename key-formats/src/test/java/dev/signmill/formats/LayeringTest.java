package dev.signmill.formats;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import org.junit.jupiter.api.Test;

/** One package, so that the readers stay private to it, with its entry point on top. */
class LayeringTest {
    private static final String ROOT = KeyFiles.class.getPackageName();

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    @Test
    void thereIsOnePackageAndNoReaderCallsItsEntryPoint() {
        assertThat(CLASSES.stream().map(JavaClass::getPackageName)).containsOnly(ROOT);
        assertThat(CLASSES.get(KeyFiles.class).getDirectDependenciesToSelf()).isEmpty();
    }

    @Test
    void aSecretHasNoWayToAFileASocketOrALog() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.(io\\.File.*|(net|nio\\.(file|channels))\\..*)|.*Logger")
                .check(CLASSES);
        GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(CLASSES);
    }

    @Test
    void noPublicSignatureShowsAnInternalTypeOrAParser() {
        assertThat(CLASSES.stream()
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                        .map(JavaClass::getName))
                .isNotEmpty()
                .noneMatch(name -> name.matches(".*\\.(internal|jackson|bitcoinj|asn1)\\..*"));
    }
}
