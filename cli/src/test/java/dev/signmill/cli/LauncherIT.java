package dev.signmill.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the launcher decides, seen by a Java that only prints its arguments. ClassCacheIT has a real one. */
class LauncherIT extends CommandCase {
    private static final String USES_CACHE = "-XX:SharedArchiveFile=";
    private static final String ORDERS_CACHE = "-Dsignmill.classCache=";

    @BeforeEach
    void givenAnInstallAndAJava() throws Exception {
        givenAnInstall("an install");
        Files.writeString(here.resolve("java"), """
                #!/bin/sh
                printf '%s\\n' "$@"
                case $* in
                    *-Xshare:dump*) env >"${0%/*}/environment"; [ ! -e "${0%/*}/broken" ] && echo classes >new ;;
                    *DumpLoadedClassList*) echo java/lang/Object >loaded ;;
                esac
                """);
        run("""
                mkdir -p jdk/bin jdk/lib/server tools; mkdir -m 755 home
                mv java jdk/bin; touch jdk/lib/modules jdk/lib/server/libjvm.so
                echo 'JAVA_VERSION="17.0.1"' >jdk/release
                printf '#!/bin/sh\\necho ${CORES:-2}' >tools/nproc; chmod +x jdk/bin/java tools/nproc
                """).expect(0);
        environment.put("JAVA_HOME", here.resolve("jdk").toString());
        environment.put("PATH", here.resolve("tools") + ":" + System.getenv("PATH"));
        environment.put("HOME", here.resolve("home").toString());
        environment.put("XDG_CACHE_HOME", "");
        environment.put("SIGNMILL_CLASS_CACHE", "");
    }

    @Test
    void theCacheIsOrderedThenUsedAndItsMakerSeesNoVariable() throws Exception {
        assertThat(signmill("stream").expect(0)).contains(ORDERS_CACHE).doesNotContain(USES_CACHE);
        assertThat(here.resolve("home")).isEmptyDirectory();
        run("\"$S\" --cache-classes & \"$S\" --cache-classes && wait $!").expect(0);
        assertThat(signmill("stream").expect(0)).contains(USES_CACHE).doesNotContain(ORDERS_CACHE);
        assertThat(text(here.resolve("jdk/bin/environment"))).doesNotContain("open sesame");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "chmod g+w home/.cache/*/*.jsa",
                "chmod o+w home/.cache/*/*.jsa",
                "chmod o+w home/.cache/*",
                "chmod 1777 home/.cache/*",
                "chmod g+w home",
                "f=$(echo home/.cache/*/*.jsa); mv $f elsewhere; ln -s \"$PWD/elsewhere\" $f",
                "mkdir -m 777 open; mv home/.cache open; ln -s ../open/.cache home/.cache",
                "chown 12345 home/.cache/*/*.jsa",
                "chown 12345 home"
            })
    void aCacheThatAnotherUserCouldWriteIsNeverUsed(String opening) throws Exception {
        assumeTrue(
                !opening.startsWith("chown") || System.getProperty("user.name").equals("root"));
        signmill("--cache-classes").expect(0);
        run(opening).expect(0);
        assertThat(signmill("stream").expect(0)).doesNotContain(USES_CACHE, ORDERS_CACHE);
        assertThat(signmill("--cache-classes").complaint(1)).contains("another user could write");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "echo 'JAVA_VERSION=\"17.0.2\"' >jdk/release",
                "touch -t 200101010000 jdk/lib/modules",
                "touch -t 200101010000 'an install/lib/signmill.jar'",
                // Other bytes, of the same size and time.
                "j='an install/lib/signmill.jar'; tr a b <\"$j\" >other; touch -r \"$j\" other; mv other \"$j\""
            })
    void aChangedJavaOrJarGetsANewCache(String change) throws Exception {
        signmill("--cache-classes").expect(0);
        run(change).expect(0);
        assertThat(signmill("stream").expect(0)).contains(ORDERS_CACHE).doesNotContain(USES_CACHE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"unset HOME", "HOME=$PWD/none", "SIGNMILL_CLASS_CACHE=off", "export JAVA_OPTS=-Xshare:off"})
    void theCommandRunsWithoutACache(String setting) throws Exception {
        Run stream = run(setting + "; \"$S\" stream");
        assertThat(stream.expect(0)).endsWith("stream\n").doesNotContain(USES_CACHE, ORDERS_CACHE);
        assertThat(stream.err()).isEmpty();
    }

    @Test
    void aFailureIsNotTriedAgainThatDay() throws Exception {
        Files.createFile(here.resolve("jdk/bin/broken"));
        assertThat(signmill("--cache-classes").complaint(1)).contains(".jsa.log");
        assertThat(signmill("stream").expect(0)).doesNotContain(USES_CACHE, ORDERS_CACHE);
        run("touch -t 200101010000 home/.cache/*/*.log").expect(0);
        assertThat(signmill("stream").expect(0)).contains(ORDERS_CACHE);
    }

    @Test
    void onlyTheSixNewestCachesStay() throws Exception {
        assertThat(run("""
                        mkdir -m 700 c; touch -t 200101010000 c/mine.jsa $(seq -f c/signmill-%g.jsa 9)
                        export SIGNMILL_CLASS_CACHE=$PWD/c; "$S" --cache-classes
                        "$S" stream | grep -c SharedArchiveFile; ls c/signmill-*.jsa | wc -l; ls c/mine.jsa
                        """).expect(0)).isEqualTo("1\n6\nc/mine.jsa\n");
    }

    @Test
    void usersOptionsWin() throws Exception {
        assertThat(signmill("stream").expect(0))
                .contains("-XX:+UseSerialGC", "-Xmn32m", "quick/signmill.jar")
                .doesNotContain("-Xmx");
        assertThat(signmill("stream --audit log").expect(0)).contains("-Xmn160m", "-XX:SurvivorRatio=5");
        for (String variable : List.of("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS")) {
            assertThat(run(variable + "=-Xmx48m \"$S\" stream").expect(0)).doesNotContain("-Xmn", "-Xms");
            assertThat(run(variable + "=-XX:+UseG1GC \"$S\" stream").expect(0)).doesNotContain("-Xmn", "Serial");
        }
    }

    @Test
    void scriptsAndImportsKeepTheSignedJarAndTheWholeHeap() throws Exception {
        for (String command : List.of("run a.signmill.kts", "key import hot")) {
            assertThat(signmill(command).expect(0)).contains("lib/signmill.jar").doesNotContain("-Xm", "quick");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1,   max,       max 100000,    -Xmn32m",
        "16,  max,       max 100000,    -Xmn256m",
        "128, max,       max 100000,    -Xmn512m",
        "64,  max,       250000 100000, -Xmn48m",
        "64,  536870912, max 100000,    -Xmn32m"
    })
    void theYoungGenerationFollowsTheCoresWithinAControlGroupsLimits(int cores, String bytes, String quota, String flag)
            throws Exception {
        assertThat(run("""
                                mkdir -p proc/self sys/fs/cgroup/slice/service
                                echo 'MemTotal: 67108864 kB' >proc/meminfo; echo 0::/slice/service >proc/self/cgroup
                                echo %s >sys/fs/cgroup/slice/memory.max; echo %s >sys/fs/cgroup/slice/service/cpu.max
                                set -eu; export CORES=%d; flags=
                                . 'an install/lib/launcher/memory.sh'; measure_machine .; heap_flags; echo $flags
                                """.formatted(bytes, quota, cores)).expect(0)).startsWith(flag + " ");
    }
}
