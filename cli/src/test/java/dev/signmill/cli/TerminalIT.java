package dev.signmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.testing.Judges;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** At a pseudo-terminal, which util-linux's {@code script} provides. Nothing is typed before its prompt shows. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TerminalIT extends CommandCase {
    private final StringBuilder screen = new StringBuilder();
    private Process session;
    private Reader shown;

    private void atATerminal(String lines) throws IOException {
        Judges.onThePath("script");
        withoutC2();
        Files.writeString(
                here.resolve("session"), "trap : INT; stty -g >before\n" + lines + "stty -g >after; echo over");
        // A build that was started in the background ignores SIGINT, and its children would too.
        session = start(shell("SHELL=/bin/sh exec env --default-signal=INT script -qec 'exec sh session' /dev/null"));
        shown = session.inputReader(UTF_8);
    }

    private void await(String prompt) throws IOException {
        for (int from = screen.length(); screen.indexOf(prompt, from) < 0; ) {
            int next = shown.read();
            assertThat(next).as("%s, in %s", prompt, screen).isNotNegative();
            screen.append((char) next);
        }
    }

    private void answer(String prompt, String keys) throws IOException {
        await(prompt);
        session.getOutputStream().write(keys.getBytes(UTF_8));
        session.getOutputStream().flush();
    }

    private void assertTheTerminalIsAsItWas() throws IOException {
        await("over");
        assertThat(here.resolve("after")).hasSameTextualContentAs(here.resolve("before"));
    }

    @Test
    void keysMnemonicsAndPassphrasesAreAskedForAndNotShown() throws Exception {
        givenAStore();
        atATerminal("""
                "$S" key import typed --file - --passphrase-file -
                "$S" key import words --file /dev/stdin --expect bc1qcr8te4kr609gcawutmrza0j4xv80jy8z306fyu
                "$S" key import interrupted --file -
                """);
        answer("not shown): ", SECRET + "x\177\r");
        answer("Passphrase: ", "open sesame\r");
        await(HOT.publicKey().toHex() + "  typed");

        answer("not shown): ", "abandon ".repeat(6) + "\r");
        answer("empty line to end: ", "abandon ".repeat(5) + "about\r");
        answer("empty line to end: ", "\r");
        await("  words");

        answer("not shown): ", "abandon\003");
        assertTheTerminalIsAsItWas();
        assertThat(screen).doesNotContain(SECRET.substring(8, 24), "abandon", "sesame");
    }

    @Test
    void aNewPassphraseIsTypedTwiceAndAShortOneIsWarnedOf() throws Exception {
        environment.remove("SIGNMILL_PASSPHRASE");
        atATerminal("\"$S\" init\n\"$S\" init\n");
        answer("New passphrase: ", "qzqz\r");
        answer("again: ", "qzqzq\r");
        await("did not match");
        answer("New passphrase: ", "qzqz\r");
        answer("again: ", "qzqz\r");
        await("passphrase is short");
        await("Created a store");
        assertTheTerminalIsAsItWas();
        assertThat(screen).doesNotContain("qz");
    }
}
