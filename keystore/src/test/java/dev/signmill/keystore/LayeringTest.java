package dev.signmill.keystore;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The root package is two layers: the value types lie below the machinery, and the entry points above it. */
class LayeringTest {
    private static final String ROOT = KeyStore.class.getPackageName();
    private static final Set<Class<?>> ENTRY_POINTS = Set.of(KeyStore.class, KeyLease.class, ValueAccess.class);

    /** Lowest first. A layer uses only those before it, so there can be no circle. */
    private static final List<String> LAYERS = List.of(
            "sealing",
            "token",
            "value types",
            "values",
            "records",
            "files",
            "database",
            "state",
            "cache",
            "writing",
            "check",
            "backup",
            "salvage",
            "entry points");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);

    private static String layerOf(JavaClass type) {
        if (!type.getPackageName().equals(ROOT)) {
            return type.getPackageName().substring((ROOT + ".internal.").length());
        }
        return ENTRY_POINTS.contains(type.reflect().getNestHost()) ? "entry points" : "value types";
    }

    @Test
    void aLayerUsesOnlyThoseBelowIt() {
        assertThat(CLASSES.stream().map(LayeringTest::layerOf)).hasSameElementsAs(LAYERS);
        assertThat(CLASSES.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
                .filteredOn(use -> use.getTargetClass().getPackageName().startsWith(ROOT))
                .filteredOn(use -> LAYERS.indexOf(layerOf(use.getTargetClass().getBaseComponentType()))
                        > LAYERS.indexOf(layerOf(use.getOriginClass())))
                .isEmpty();
    }

    @Test
    void onlyTheDatabasePackageKnowsRocksDb() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackage("..internal.database")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.rocksdb..")
                .check(CLASSES);
    }

    @Test
    void onlyTheWriterCanCommit() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAnyPackage("..cache", "..check", "..backup", "..salvage")
                .should()
                .dependOnClassesThat()
                .haveSimpleName("OpenStore")
                .check(CLASSES);
    }

    @Test
    void noPublicSignatureShowsTheMachinery() {
        assertThat(CLASSES.stream()
                        .filter(type -> type.getPackageName().equals(ROOT))
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(member -> member.getAllInvolvedRawTypes().stream()))
                .isNotEmpty()
                .noneMatch(type -> type.getPackageName().contains(".internal"));
    }
}
