package dev.signmill.testing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** SoftHSM2 tokens in a folder. Its library finds them only through a variable, so only a new process can use them. */
public final class SoftHsm {
    public static final String VARIABLE = "SOFTHSM2_CONF";

    private final Path library = Judges.require(Path.of("/usr/lib/softhsm/libsofthsm2.so"));
    private final Path settings;

    public SoftHsm(Path folder) throws IOException {
        Files.createDirectories(folder.resolve("tokens"));
        settings = Files.writeString(
                folder.resolve("softhsm2.conf"), "directories.tokendir = " + folder.resolve("tokens") + "\n");
    }

    /** The value of {@link #VARIABLE}. */
    public String settings() {
        return settings.toString();
    }

    /** Makes a token, and writes its SunPKCS11 configuration to the file. */
    public Path newToken(Path file, String pin) throws IOException, InterruptedException {
        // Through a file, as the locale may not let a PIN be an argument.
        Files.write(file, pin.getBytes(StandardCharsets.UTF_8));
        String init = "softhsm2-util --init-token --free --label test --so-pin officer --pin \"$(cat \"$0\")\"";
        String said = run(List.of("sh", "-c", init, file.toString())).strip();
        String slot = said.substring(said.lastIndexOf(' ') + 1);
        return Files.writeString(file, "library = " + library + "\nslot = " + slot + "\n");
    }

    /** Runs a command that sees these tokens. It must exit with 0. */
    public String run(List<String> command) throws IOException, InterruptedException {
        List<String> all = new ArrayList<>(List.of("env", VARIABLE + "=" + settings));
        all.addAll(command);
        return Jvm.run(all);
    }
}
