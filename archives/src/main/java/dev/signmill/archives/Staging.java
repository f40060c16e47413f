package dev.signmill.archives;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Fills a folder for each archive, for the assembly plugin to pack. */
public final class Staging {
    private Staging() {}

    /** Takes cli's build folder, the folder of notices and texts, and a new folder to fill. */
    public static void main(String[] args) throws IOException {
        Path built = Path.of(args[0]);
        Path licenses = Path.of(args[1]);
        stage(built, licenses, Path.of(args[2], "any"), false);
        stage(built, licenses, Path.of(args[2], "linux-x86_64"), true);
    }

    private static void stage(Path built, Path licenses, Path archive, boolean linuxOnly) throws IOException {
        List<Jar> jars = new ArrayList<>();
        for (Path file : files(built.resolve("lib"))) {
            String place = built.relativize(file).toString().replace('\\', '/');
            Path copy = archive.resolve(place);
            Files.createDirectories(copy.getParent());
            if (linuxOnly && place.endsWith(".jar") && NativeCode.hasForeign(file)) {
                NativeCode.copyWithoutForeign(file, copy);
            } else {
                Files.copy(file, copy);
            }
            if (place.endsWith(".jar")) {
                jars.add(Jar.read(place, file, copy));
            }
        }
        Notices notices = new Notices(licenses.resolve("notices"));
        Bill bill = new Bill(built.resolve("bom.json"), jars, notices);
        bill.write(archive.resolve("bom.cdx.json"));
        Licenses.write(bill.items(), notices, licenses.resolve("texts"), archive.resolve("licenses"));
    }

    /** In an order that is the same on every machine. */
    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }
}
