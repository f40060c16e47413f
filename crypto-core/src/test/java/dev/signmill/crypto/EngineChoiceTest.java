package dev.signmill.crypto;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.internal.lanes.TestLanes;
import dev.signmill.testing.Jvm;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fresh JVMs, each with flags that rule the lanes in or out. */
class EngineChoiceTest {
    private static final String VECTORS = "--add-modules=jdk.incubator.vector";

    /** Signs the given number of times, waits for any warm-up that this started, and reports. */
    static final class Program {
        public static void main(String[] args) throws InterruptedException {
            Engine engine = Engine.shared();
            if (args[0].equals("warm")) {
                engine.warmUp().join();
                engine.warmUp().join();
            } else {
                engine.run(Collections.nCopies(Integer.parseInt(args[0]), signing()));
            }
            while (engine.reason().contains("warming up")) {
                Thread.sleep(20);
            }
            System.out.println(HexFormat.of().formatHex(engine.run(signing()).toCompact()));
            System.out.println("in lanes: " + engine.laneOperations() + "; " + engine.reason());
        }
    }

    private static Operation<RecoverableSignature> signing() {
        return Ecdsa.signing(SigningKey.of(Scalar.minusOne()), new byte[32]);
    }

    @BeforeAll
    static void onAMachineThatHasLanes() {
        TestLanes.assumeSupported();
    }

    @ParameterizedTest
    @CsvSource({
        "-XX:UseAVX=0, no 256-bit vectors",
        "-XX:UseAVX=1, no 256-bit vectors",
        "-XX:MaxVectorSize=16, no 256-bit vectors",
        "-XX:-UseFMA, no 256-bit vectors with FMA",
        "-XX:TieredStopAtLevel=1, C2 compiler is turned off",
        "-Xint, C2 compiler is turned off",
        "'--limit-modules=java.base,jdk.incubator.vector', lacks the module jdk.management"
    })
    void theScalarPathServesWhereLanesWouldBeSlower(String flag, String reason) throws Exception {
        assertThat(run("warm", VECTORS, flag)).contains("in lanes: 0;", reason);
    }

    @Test
    void withoutTheVectorModuleThereIsOneHint() throws Exception {
        assertThat(run("warm").lines())
                .anyMatch(line -> line.startsWith("in lanes: 0; the vector module is not enabled"))
                .filteredOn(line -> line.contains("uses its scalar path"))
                .singleElement()
                .asString()
                .contains("--add-modules jdk.incubator.vector");
    }

    @Test
    void aShortProgramNeverWarmsUpAndABusyOneDoes() throws Exception {
        assertThat(run("10", VECTORS)).contains("in lanes: 0; the lanes have not been warmed up");
        assertThat(run("2048", VECTORS, "-XX:UseAVX=2")).contains("in lanes: 1; the lanes are compiled");
    }

    private static String run(String argument, String... flags) throws Exception {
        String output = Jvm.run(List.of(flags), Program.class, argument);
        assertThat(output)
                .contains(
                        HexFormat.of().formatHex(Engine.scalar().run(signing()).toCompact()));
        return output;
    }
}
