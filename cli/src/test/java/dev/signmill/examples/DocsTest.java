package dev.signmill.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.Effect;
import dev.signmill.pipeline.Result;
import java.io.IOException;
import java.lang.reflect.Member;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;

/** The code in the manual runs, and the names and links in it exist. */
class DocsTest {
    private static final List<String> PACKAGES = List.of(
            "crypto",
            "crypto.ellswift",
            "crypto.field",
            "crypto.musig",
            "crypto.silentpayments",
            "keystore",
            "policy",
            "formats",
            "pipeline",
            "kafka",
            "server",
            "chains",
            "chains.addresses",
            "chains.bitcoin",
            "chains.ethereum",
            "chains.tron");

    @Test
    void theExamplesRun(@TempDir Path folder) throws Exception {
        assertThat(Pedersen.commitThenOpen()).isTrue();
        assertThat(Transactions.withdrawal().effects()).extracting(Effect::kind).containsExactly("transfer", "fee");
        assertThat(EmbeddedStore.signAndVerify(folder.resolve("embedded"), "secret".toCharArray(), new byte[32]))
                .isTrue();
        assertThat(BatchSigning.signAll(List.of(new byte[32], new byte[32]))).isTrue();
        assertThat(Streaming.signAll(
                        folder.resolve("streaming"), "secret".toCharArray(), Flux.just(new byte[32], new byte[32])))
                .hasSize(2)
                .hasOnlyElementsOfType(Result.Signed.class);
    }

    @ParameterizedTest
    @CsvSource({
        "java, src/test/java/dev/signmill/examples, .java",
        "kotlin, ../kotlin-dsl/src/test/kotlin/dev/signmill/kotlin, ManualTest.kt"
    })
    void everyBlockOfCodeIsAnExample(String language, String folder, String ending) throws IOException {
        List<String> examples = found(files(folder, ending), "(?s)// example begins\n(.*?)\n *// example ends").stream()
                .map(match -> match.group(1).stripIndent())
                .toList();
        assertThat(found(pages(), "(?s)```" + language + "\n(.*?)\n```"))
                .isNotEmpty()
                .allSatisfy(block -> assertThat(examples).contains(block.group(1)));
    }

    @Test
    void everyMethodThatIsNamedIsPublic() throws IOException {
        assertThat(found(pages(), "`([A-Z][a-z]\\w+)\\.([a-z]\\w+|G)(?:\\(\\))?`"))
                .hasSizeGreaterThan(100)
                .allSatisfy(name -> assertThat(publicMembers(name.group(1)))
                        .as(name.group())
                        .contains(name.group(2)));
    }

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        for (Path page : pages()) {
            assertThat(found(List.of(page), "]\\(([\\w./-]+)[#)]"))
                    .allSatisfy(link ->
                            assertThat(page.resolveSibling(link.group(1))).exists());
        }
    }

    @Test
    void everyAnchorLeadsToAHeading() throws IOException {
        List<String> links = new ArrayList<>();
        List<String> broken = new ArrayList<>();
        for (Path page : pages()) {
            for (MatchResult link : found(List.of(page), "]\\(([\\w./-]*)#([^)]*)\\)")) {
                links.add(link.group());
                if (!anchors(link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1)))
                        .contains(link.group(2))) {
                    broken.add(page + ": " + link.group());
                }
            }
        }
        assertThat(links).hasSizeGreaterThan(50);
        assertThat(broken).isEmpty();
    }

    /** As GitHub makes them from headings. A comment in a fenced block is no heading. */
    private static List<String> anchors(Path page) throws IOException {
        return found(List.of(page), "(?ms)^```.*?^```|^#+ ([^\n]+)").stream()
                .filter(match -> match.group(1) != null)
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static List<String> publicMembers(String simpleName) {
        return PACKAGES.stream()
                .flatMap(name -> type("dev.signmill." + name + "." + simpleName).stream())
                .flatMap(type -> Stream.<Member>concat(Stream.of(type.getMethods()), Stream.of(type.getFields())))
                .map(Member::getName)
                .toList();
    }

    private static Optional<Class<?>> type(String name) {
        try {
            return Optional.of(Class.forName(name));
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }

    private static List<Path> pages() throws IOException {
        return Stream.concat(Stream.of(Path.of("../README.md")), files("../docs", ".md").stream())
                .toList();
    }

    private static List<Path> files(String folder, String ending) throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(folder))) {
            return files.filter(file -> file.toString().endsWith(ending)).toList();
        }
    }

    private static List<MatchResult> found(List<Path> files, String pattern) throws IOException {
        List<MatchResult> matches = new ArrayList<>();
        for (Path file : files) {
            matches.addAll(Pattern.compile(pattern)
                    .matcher(Files.readString(file))
                    .results()
                    .toList());
        }
        return matches;
    }
}
