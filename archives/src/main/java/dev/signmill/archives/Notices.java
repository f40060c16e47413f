package dev.signmill.archives;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What jars do not say themselves: {@code GROUP.txt} or {@code ARTIFACT.txt}, with their copyrights, their makers'
 * NOTICE, and the code of others that they hold.
 */
final class Notices {
    private static final String LICENSE_LINE = "SPDX-License-Identifier: ";

    private final List<Path> files;

    Notices(Path folder) throws IOException {
        files = Staging.files(folder);
    }

    List<Path> all() {
        return files;
    }

    List<Path> of(String group, String artifact) {
        List<String> names = List.of(group + ".txt", artifact + ".txt");
        return files.stream()
                .filter(file -> names.contains(file.getFileName().toString()))
                .toList();
    }

    /** A notice's first line may name the licence, where a POM names none or an unclear one. */
    Optional<String> license(String group, String artifact) throws IOException {
        for (Path file : of(group, artifact)) {
            String first = Files.readAllLines(file).get(0);
            if (first.startsWith(LICENSE_LINE)) {
                return Optional.of(first.substring(LICENSE_LINE.length()));
            }
        }
        return Optional.empty();
    }
}
