package dev.signmill.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class LayeringTest {
    private static final String INTERNAL = Pipeline.class.getPackageName() + ".internal.";

    /** No stage knows the public model. Admission names the other end of its stream, and recording the policy's terms. */
    private static final Map<String, Set<String>> USES = Map.ofEntries(
            Map.entry("addresses", Set.of()),
            Map.entry("threads", Set.of()),
            Map.entry("cpus", Set.of()),
            Map.entry("batch", Set.of()),
            Map.entry("read", Set.of()),
            Map.entry("encode", Set.of()),
            Map.entry("decode", Set.of("batch")),
            Map.entry("meters", Set.of("batch")),
            Map.entry("keys", Set.of("batch", "threads")),
            Map.entry("interpret", Set.of("batch")),
            Map.entry("authorize", Set.of("batch")),
            Map.entry("record", Set.of("batch", "threads", "authorize")),
            Map.entry("compute", Set.of("batch", "cpus")),
            Map.entry("emit", Set.of("batch", "threads")),
            Map.entry("admit", Set.of("batch", "threads", "read", "emit")));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackagesOf(Pipeline.class);

    private static String packageOf(JavaClass type) {
        return type.getPackageName().replace(INTERNAL, "");
    }

    @Test
    void eachPackageUsesJustThese() {
        Map<String, Set<String>> found = CLASSES.stream()
                .filter(type -> type.getPackageName().startsWith(INTERNAL))
                .collect(Collectors.groupingBy(
                        LayeringTest::packageOf,
                        Collectors.flatMapping(
                                type -> type.getDirectDependenciesFromSelf().stream()
                                        .map(use -> use.getTargetClass().getBaseComponentType())
                                        .filter(used -> used.getName().startsWith(Pipeline.class.getPackageName()))
                                        .map(LayeringTest::packageOf)
                                        .filter(used -> !used.equals(packageOf(type))),
                                Collectors.toSet())));
        assertThat(found).isEqualTo(USES);
    }

    @Test
    void thereIsNoCircle() {
        SlicesRuleDefinition.slices()
                .matching("dev.signmill.(**)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void resultKeepsItsFourKinds() {
        assertThat(Result.class.getPermittedSubclasses())
                .containsExactlyInAnyOrder(
                        Result.Signed.class, Result.Verified.class, Result.Recovered.class, Result.Failed.class);
    }
}
