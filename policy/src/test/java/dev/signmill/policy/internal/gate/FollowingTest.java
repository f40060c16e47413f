package dev.signmill.policy.internal.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.signmill.policy.internal.rules.Rulebook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each change alters the file's length, so none depends on how finely the file system keeps time. */
class FollowingTest {
    private static final String WHOLE = """
            version: 1
            callers: {local: {}}
            approvers: {risk: {address: "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed"}}
            rules:
              - name: all
                allow: raw
                callers: any
                keys: any
                paths: [m/0]
                approvals: {need: 1, of: [risk]}
            limits:
              day: {requests: 10, per: 24h}
            """;

    @TempDir
    Path here;

    private Path path;
    private PolicyFile file;
    private Rulebook inForce;

    private void follow(String text) throws IOException {
        path = Files.writeString(here.resolve("policy.yaml"), text);
        file = new PolicyFile(path);
        inForce = file.read();
    }

    private Rulebook afterItRests() {
        assertThat(file.poll(inForce)).as("it may still be changing").isNull();
        return file.poll(inForce);
    }

    private void rename(String text) throws IOException {
        Files.move(Files.writeString(here.resolve("draft"), text), path, StandardCopyOption.REPLACE_EXISTING);
    }

    @Test
    void noStartOfAFileThatIsWrittenInPlaceIsTaken() throws IOException {
        for (String whole : new String[] {WHOLE, WHOLE.substring(0, WHOLE.indexOf("limits")), WHOLE + "...\n"}) {
            follow(whole);
            for (int length = whole.indexOf("keys");
                    length < whole.stripTrailing().length();
                    length++) {
                Files.writeString(path, whole.substring(0, length));
                assertThatIllegalArgumentException()
                        .as(whole.substring(0, length))
                        .isThrownBy(this::afterItRests);
            }
            Files.writeString(path, whole.replace("m/0", "m/77"));
            assertThat(afterItRests().hash()).isNotEqualTo(inForce.hash());
        }
    }

    @Test
    void aFileThatIsRenamedOrEndsInTheMarkMayDropAnything() throws IOException {
        String looser = WHOLE.replace("    paths: [m/0]\n", "");
        follow(WHOLE);
        Files.writeString(path, looser);
        assertThatIllegalArgumentException().isThrownBy(this::afterItRests).withMessageContaining("the paths of");
        rename(looser + "\n");
        assertThat(afterItRests()).isNotNull();
        Files.writeString(path, looser + "... # end\n");
        inForce = afterItRests();
        rename(WHOLE);
        assertThatIllegalArgumentException().isThrownBy(this::afterItRests).withMessageContaining("its last line");
    }
}
