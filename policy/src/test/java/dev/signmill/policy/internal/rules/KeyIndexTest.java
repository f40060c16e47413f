package dev.signmill.policy.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.testing.Seeds;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeyIndexTest {
    private final SplittableRandom random = Seeds.random(6);

    private String name() {
        return random.ints(random.nextInt(1, 6), 0, 7)
                .mapToObj(letter -> "aabbcc*".substring(letter, letter + 1))
                .collect(Collectors.joining());
    }

    private KeySet keys() {
        return new KeySet(
                Stream.generate(this::name).limit(random.nextInt(1, 3)).toList());
    }

    @Test
    void findsWhatComparingWithEachWould() {
        int met = 0;
        for (int round = 0; round < 2000; round++) {
            List<KeySet> all = Stream.generate(this::keys).limit(4).toList();
            KeyIndex<KeySet> index = new KeyIndex<>();
            all.forEach(keys -> index.add(keys, keys));
            String name = name();
            assertThat(index.having(name))
                    .isEqualTo(all.stream().filter(keys -> keys.has(name)).toList());
            KeySet other = keys();
            boolean meets = all.stream().anyMatch(other::meets);
            assertThat(index.meeting(other).map(other::meets).orElse(null)).isEqualTo(meets ? true : null);
            met += meets ? 1 : 0;
        }
        assertThat(met).isBetween(200, 1800);
    }
}
