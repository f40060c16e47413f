package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The class cache on this JDK. LauncherIT has the cases in which it is not used. */
@Tag("slow")
class ClassCacheIT extends CommandCase {
    private static final String SIGN = "sign --key hot --text hello --hash sha256";

    @Test
    void aCommandLeavesACacheThatTheNextUsesAndADamagedOneIsPassedOverInSilence() throws Exception {
        givenAStore();
        givenAnInstall("install");
        environment.put("SIGNMILL_CLASS_CACHE", here.resolve("a cache").toString());
        // This nice notes what the maker is given, and does not lower its priority, so a busy machine cannot starve it.
        Files.writeString(
                here.resolve("nice"), "#!/bin/sh\nshift 2; env >\"$0.environment\"; \"$@\"; echo $? >\"$0.status\"\n");
        run("chmod +x nice; mkfifo nice.status; chmod -R a-w install").expect(0);
        String signature = run("PATH=$PWD:$PATH \"$S\" " + SIGN).expect(0);
        assertThat(run("chmod -R u+w install; cat nice.status").expect(0)).isEqualTo("0\n");
        assertThat(text(here.resolve("nice.environment"))).doesNotContain("open sesame");

        environment.put("JAVA_OPTS", "-Xlog:class+load:file=loaded");
        Path loaded = here.resolve("loaded");
        assertThat(signmill(SIGN)).isEqualTo(new Run(0, signature, ""));
        assertThat(text(loaded))
                .contains(
                        "dev.signmill.cli.Main source: shared objects file",
                        "Argon2BytesGenerator source: shared objects file",
                        "dev.signmill.pipeline.Pipeline source: shared objects file");

        run("printf damage | dd of=\"$(echo 'a cache'/*.jsa)\" bs=1 seek=5000000 conv=notrunc")
                .expect(0);
        Run version = signmill("--version");
        assertThat(version.expect(0)).matches("signmill \\d\\S+\n");
        assertThat(version.err()).isEmpty();
        assertThat(text(loaded)).contains("dev.signmill.cli.Main source: file:");
    }
}
