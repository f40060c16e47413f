package dev.signmill.archives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StagingTest {
    @TempDir
    Path here;

    private final List<String> components = new ArrayList<>();

    @BeforeEach
    void givenTheCommand() throws IOException {
        for (String folder : List.of("lib", "notices", "texts")) {
            Files.createDirectory(here.resolve(folder));
        }
        jar("signmill", "Main.class");
    }

    @Test
    void theLinuxArchiveKeepsOneLibraryAndItsBillSaysSo() throws IOException {
        Jar db = dependency("db", "Apache-2.0", "db-linux64.so", "db-linux64-musl.so", "linux/aarch64/a.so", "a.dll");
        stage();
        Jar trimmed = Jar.read("", db.file(), here.resolve("out/linux-x86_64/lib/db.jar"));
        assertThat(trimmed.entries()).containsExactly("db-linux64.so");
        assertThat(here.resolve("out/any/lib/db.jar")).hasSameBinaryContentAs(db.file());
        JsonNode listed = bill("linux-x86_64").at("/components/0");
        assertThat(listed.at("/hashes/0/content").asText()).isEqualTo(trimmed.sha256());
        assertThat(listed.at("/pedigree/ancestors/0/hashes/0/content").asText()).isEqualTo(db.sha256());
    }

    @Test
    void nativeCodeThatCannotBeTrimmedStopsTheBuild() throws IOException {
        dependency("db", "Apache-2.0", "strange.so");
        assertThatThrownBy(this::stage).hasMessageContaining("none that NativeCode knows");
    }

    @Test
    void aSignedJarIsNotChanged() throws IOException {
        dependency("db", "Apache-2.0", "db-linux64.so", "a.dll", "META-INF/A.SF");
        assertThatThrownBy(this::stage).hasMessageContaining("is signed");
    }

    @Test
    void whatIsNotShippedLeavesTheBill() throws IOException {
        Files.delete(dependency("gone", "Apache-2.0", "Gone.class").file());
        stage();
        assertThat(bill("any").toString()).contains("signmill").doesNotContain("gone");
    }

    @Test
    void aJarMayRepeatOthers() throws IOException {
        dependency("part", "MIT", "Part.class", "META-INF/LICENSE.txt");
        jar("quick", "Main.class", "Part.class");
        stage();
        assertThat(here.resolve("out/any/licenses/jars/part/META-INF/LICENSE.txt"))
                .exists();
        assertThat(here.resolve("out/any/licenses/README.md")).content().contains("quick.jar` | MIT and Apache-2.0");
    }

    @Test
    void aJarWithClassesFromNowhereStopsTheBuild() throws IOException {
        dependency("part", "Apache-2.0", "Part.class");
        jar("stray", "Main.class", "Part.class", "Stray.class");
        assertThatThrownBy(this::stage).hasMessageContaining("lib/stray.jar is not among");
    }

    @Test
    void anOlderVersionOfAJarStopsTheBuild() throws IOException {
        dependency("part-2", "Apache-2.0", "Part.class", "New.class");
        jar("part-1", "Part.class");
        assertThatThrownBy(this::stage).hasMessageContaining("lib/part-1.jar is not among");
    }

    @Test
    void aJarWithoutALicenceStopsTheBuild() throws IOException {
        dependency("part", "", "NOTICE");
        assertThatThrownBy(this::stage).hasMessageContaining("lib/part.jar lacks a licence");
    }

    @Test
    void aLicenceWithoutItsTextStopsTheBuild() throws IOException {
        dependency("part", "MIT", "Part.class");
        assertThatThrownBy(this::stage).hasMessageContaining("notices/part.txt");
    }

    @Test
    void aNoticeGivesTheTextAndCorrectsTheLicence() throws IOException {
        dependency("part", "BSD-4-Clause", "Part.class");
        Files.writeString(here.resolve("notices/part.txt"), "SPDX-License-Identifier: BSD-3-Clause\n");
        stage();
        assertThat(bill("any").at("/components/0/licenses").findValuesAsText("id"))
                .containsExactly("BSD-3-Clause");
        assertThat(here.resolve("out/any/licenses/notices/part.txt")).exists();
    }

    @Test
    void aNoticeAboutNothingStopsTheBuild() throws IOException {
        Files.writeString(here.resolve("notices/gone.txt"), "Copyright\n");
        assertThatThrownBy(this::stage).hasMessageContaining("gone.txt is about no jar");
    }

    private Jar jar(String name, String... entries) throws IOException {
        Path file = here.resolve("lib/" + name + ".jar");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (String entry : entries) {
                zip.putNextEntry(new ZipEntry(entry));
            }
        }
        return Jar.read(name, file, file);
    }

    private Jar dependency(String name, String license, String... entries) throws IOException {
        Jar jar = jar(name, entries);
        components.add(component(name, license, jar.sha256()));
        return jar;
    }

    private static String component(String name, String license, String hash) {
        String licenses = license.isEmpty() ? "" : "{\"license\": {\"id\": \"" + license + "\"}}";
        return """
                {"bom-ref": "%1$s", "group": "g", "name": "%1$s", "licenses": [%2$s], "hashes": [{"content": "%3$s"}]}
                """.formatted(name, licenses, hash);
    }

    private void stage() throws IOException {
        Files.writeString(here.resolve("bom.json"), """
                {"metadata": {"component": %s}, "components": [%s],
                 "dependencies": [{"ref": "signmill", "dependsOn": ["gone"]}, {"ref": "gone"}]}
                """.formatted(
                        component("signmill", "Apache-2.0", ""), String.join(",", components)));
        Staging.main(new String[] {
            here.toString(), here.toString(), here.resolve("out").toString()
        });
    }

    private JsonNode bill(String archive) throws IOException {
        return new ObjectMapper()
                .readTree(here.resolve("out/" + archive + "/bom.cdx.json").toFile());
    }
}
