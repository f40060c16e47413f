package dev.signmill.archives;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;

/** Writes an archive's {@code licenses} folder: a list, each jar's own licence and NOTICE files, and ours about it. */
final class Licenses {
    private static final Pattern LEGAL_FILE =
            Pattern.compile("([\\w-]+/)*[\\w-]*(LICENSE|NOTICE|COPYING)[\\w-]*(\\.txt|\\.md)?");

    /** Apache's text is the archive's own LICENSE, and MIT-0 asks for none. Other licences name a copyright holder. */
    private static final Set<String> NEED_NO_FILE = Set.of("Apache-2.0", "MIT-0");

    private static final String HEADING = """
            # Licences

            Where a jar offers a choice that includes [Apache-2.0](../LICENSE), Signmill takes it under that.
            The files in `jars` are copied from the jars. Those in `notices` add what a jar leaves out, such as the code of others
            inside it; `texts` has the licences that they name.

            | Jar | Licence | Project | Texts and notices |
            | --- | --- | --- | --- |
            """;

    private Licenses() {}

    static void write(List<Item> items, Notices notices, Path texts, Path folder) throws IOException {
        StringBuilder list = new StringBuilder(HEADING);
        List<Path> unused = new ArrayList<>(notices.all());
        for (Item item : items) {
            List<String> files = extract(item.jar(), folder);
            for (Path notice : notices.of(item.group(), item.artifact())) {
                files.add("notices/" + notice.getFileName());
                unused.remove(notice);
            }
            requireLicensed(item, files);
            list.append(row(item, files));
        }
        if (!unused.isEmpty()) {
            throw new IllegalStateException(unused.get(0) + " is about no jar that is shipped; rename or delete it");
        }
        copy(notices.all(), folder.resolve("notices"));
        copy(Staging.files(texts), folder.resolve("texts"));
        Files.writeString(folder.resolve("README.md"), list);
    }

    private static void requireLicensed(Item item, List<String> files) {
        boolean hasText =
                !files.isEmpty() || !item.repeats().isEmpty() || !Collections.disjoint(item.licenses(), NEED_NO_FILE);
        if (item.licenses().isEmpty() || !hasText) {
            throw new IllegalStateException(
                    "%s lacks a licence or its text; give it in archives/licenses/notices/%s.txt"
                            .formatted(item.jar().place(), item.artifact()));
        }
    }

    private static String row(Item item, List<String> files) {
        List<String> remarks = new ArrayList<>();
        files.forEach(file -> remarks.add("[%s](%s)".formatted(Path.of(file).getFileName(), file)));
        item.repeats().forEach(place -> remarks.add("those of `" + place + "`"));
        if (item.jar().isTrimmed()) {
            remarks.add("changed: other platforms' native libraries are taken out");
        }
        String project = item.website().isEmpty() ? item.group() : "<" + item.website() + ">";
        String licenses = String.join(" or ", item.licenses());
        return "| `" + item.jar().place() + "` | " + licenses + " | " + project + " | " + String.join(", ", remarks)
                + " |\n";
    }

    private static List<String> extract(Jar jar, Path folder) throws IOException {
        List<String> files = new ArrayList<>();
        try (ZipFile zip = new ZipFile(jar.file().toFile())) {
            for (String entry : jar.entries()) {
                if (LEGAL_FILE.matcher(entry).matches()) {
                    String name = "jars/" + jar.place().replaceAll("^lib/|\\.jar$", "") + "/" + entry;
                    Files.createDirectories(folder.resolve(name).getParent());
                    try (InputStream in = zip.getInputStream(zip.getEntry(entry))) {
                        Files.copy(in, folder.resolve(name));
                    }
                    files.add(name);
                }
            }
        }
        return files;
    }

    private static void copy(List<Path> files, Path folder) throws IOException {
        Files.createDirectories(folder);
        for (Path file : files) {
            Files.copy(file, folder.resolve(file.getFileName()));
        }
    }
}
