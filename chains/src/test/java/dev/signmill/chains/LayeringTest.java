package dev.signmill.chains;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final String ROOT = Effect.class.getPackageName();
    private static final String[] BITCOIN = {ROOT + "..bitcoin.."};
    private static final String[] ACCOUNTS = {ROOT + "..ethereum..", ROOT + "..eip712..", ROOT + "..tron.."};

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    private static boolean isApi(JavaClass type) {
        return !type.getPackageName().contains(".internal");
    }

    @Test
    void thereAreNoCircles() {
        SlicesRuleDefinition.slices()
                .matching("dev.signmill.(**)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void whatIsSharedKnowsNoChainAndBitcoinStandsApart() {
        noClasses()
                .that()
                .resideOutsideOfPackages(BITCOIN)
                .and()
                .haveNameNotMatching(".*\\.BitcoinAddress.*")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(BITCOIN)
                .check(CLASSES);
        noClasses()
                .that()
                .resideOutsideOfPackages(ACCOUNTS)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(ACCOUNTS)
                .check(CLASSES);
    }

    @Test
    void thereAreNoKeysThreadsLocksClocksOrFiles() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        ".*\\.(SigningKey|NonZeroScalar|Thread|Clock|File\\w*Stream)|java\\.(net|nio\\.(file|channels)|util\\.concurrent)\\..*")
                .check(CLASSES);
        assertThat(CLASSES.stream().flatMap(type -> type.getMethods().stream()))
                .noneMatch(method -> method.getModifiers().contains(JavaModifier.SYNCHRONIZED));
    }

    @Test
    void onlyTheJsonReaderKnowsJackson() {
        noClasses()
                .that()
                .doNotHaveSimpleName("JsonReader")
                .and()
                .areTopLevelClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.fasterxml..")
                .check(CLASSES);
    }

    @Test
    void noPublicSignatureShowsTheMachinery() {
        List<JavaClass> types = CLASSES.stream()
                .filter(type -> isApi(type) && type.getModifiers().contains(JavaModifier.PUBLIC))
                .toList();

        assertThat(types.stream().flatMap(type -> type.getAllClassesSelfIsAssignableTo().stream()))
                .allMatch(LayeringTest::isApi);
        assertThat(types.stream()
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(member -> member.getAllInvolvedRawTypes().stream()))
                .isNotEmpty()
                .allMatch(LayeringTest::isApi);
    }
}
