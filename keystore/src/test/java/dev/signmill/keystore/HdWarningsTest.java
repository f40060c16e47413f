package dev.signmill.keystore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.keystore.internal.values.HdTrap;
import dev.signmill.keystore.internal.values.HdWarnings;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HdWarningsTest {
    private static HdTrap trap(int storedDepth, String text) {
        KeyPath path = KeyPath.parse(text);
        return HdTrap.of(KeyKind.HD, path, storedDepth + path.length());
    }

    @Test
    void whichUsesAreTraps() {
        assertThat(HdTrap.of(KeyKind.HD, KeyPath.EMPTY, 0)).isEqualTo(HdTrap.NO_PATH);
        assertThat(HdTrap.of(KeyKind.HD, KeyPath.EMPTY, 3)).isEqualTo(HdTrap.NO_PATH);
        assertThat(HdTrap.of(KeyKind.SINGLE, KeyPath.EMPTY, 0)).isNull();
        for (String path : List.of("m/0/0", "M/0", "m/84'/0'/0'/0/0", "44h/60h/0h/0/7", "49H/1H", "86/0/0/0/0")) {
            assertThat(trap(3, path)).as(path).isEqualTo(HdTrap.FULL_PATH);
            assertThat(trap(0, path)).as(path).isNull();
        }
        for (String path : List.of("m", "0/0", "1/84", "84", "44'/0/0", "60'/0'/0/0")) {
            assertThat(trap(2, path)).as(path).isNull();
        }
        assertThat(HdTrap.of(KeyKind.HD, KeyPath.parse("m").child(0), 4)).isEqualTo(HdTrap.FULL_PATH);
        assertThat(HdTrap.of(KeyKind.HD, KeyPath.EMPTY.child(0), 4)).isNull();
        assertThat(HdTrap.spelling(KeyPath.parse("m/0/0"), 3)).isEqualTo("0/0");
        assertThat(KeyPath.parse("m/0/0")).isEqualTo(KeyPath.parse("0/0"));
    }

    @Test
    void eachIsGivenOnceAndOnlySoMany() {
        HdWarnings warnings = new HdWarnings();
        assertThat(warnings.next(KeyRef.of("a"), KeyKind.HD, 3)).contains("'a'", "no path");
        assertThat(warnings.next(KeyRef.of("a"), KeyKind.HD, 3)).isNull();
        assertThat(warnings.next(KeyRef.of("a", "m/0/0"), KeyKind.HD, 5)).contains("depth 3");
        assertThat(warnings.next(KeyRef.of("a", "m/0/1"), KeyKind.HD, 5)).isNull();
        assertThat(IntStream.range(0, 1000)
                        .mapToObj(i -> warnings.next(KeyRef.of("k" + i), KeyKind.HD, 0))
                        .filter(Objects::nonNull))
                .hasSize(HdWarnings.MOST - 2)
                .last()
                .asString()
                .contains("no more");
    }
}
