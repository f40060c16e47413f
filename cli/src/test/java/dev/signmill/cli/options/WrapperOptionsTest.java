package dev.signmill.cli.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.signmill.cli.terminal.Failure;
import dev.signmill.keystore.Passphrase;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class WrapperOptionsTest {
    @TempDir
    Path here;

    private static StoreOptions parsed(String... arguments) {
        return CommandLine.populateCommand(new StoreOptions(), arguments);
    }

    @ParameterizedTest
    @CsvSource({
        "--passphrase-file f --passphrase-command c, --passphrase-file or --passphrase-command",
        "--passphrase-command c --pkcs11 f, not both",
        "--passphrase-file f --pkcs11-key k, not both",
        "--pkcs11-pin-file f, no token is named",
        "--pkcs11 /dev/null --pkcs11-pin-file f --pkcs11-pin-command c, --pkcs11-pin-file or --pkcs11-pin-command"
    })
    void twoSourcesAreRefused(String arguments, String complaint) {
        Failure failure =
                assertThrows(Failure.class, () -> parsed(arguments.split(" ")).wrapper(false));
        assertThat(failure.status).isEqualTo(Failure.USAGE);
        assertThat(failure.text).contains(complaint);
    }

    @Test
    void aSecretIsAskedForOnceWhateverComesOfIt() throws Exception {
        String note = "echo run >>'" + here.resolve("runs") + "'; ";
        StoreOptions working = parsed("--passphrase-command", note + "echo secret");
        assertThat(working.wrapper(false)).isInstanceOf(Passphrase.class).isSameAs(working.wrapper(false));

        StoreOptions failing = parsed("--pkcs11", "/dev/null", "--pkcs11-pin-command", note + "echo 1234");
        assertThat(assertThrows(RuntimeException.class, () -> failing.wrapper(false)))
                .isSameAs(assertThrows(RuntimeException.class, () -> failing.wrapper(false)));
        assertThat(Files.readAllLines(here.resolve("runs"))).hasSize(2);
    }

    /** Or {@code run} would hand one to its script. */
    @Test
    void theNamesAreAllListed() {
        assertThat(new CommandLine(new StoreOptions()).getCommandSpec().options())
                .allMatch(option -> option.longestName().matches(StoreOptions.NAMES)
                        && option.arity().min() == 1);
    }

    @ParameterizedTest
    @CsvSource({"--pin", "--pkcs11-pin", "--new-pkcs11-pin", "--new-passphrase"})
    void aSecretGivenAsAnArgumentIsNotRepeated(String option) {
        assertThat(Failure.withoutSecrets("Unknown options: '%1$s', '7391', '%1$s=7391'".formatted(option)))
                .doesNotContain("7391");
    }
}
