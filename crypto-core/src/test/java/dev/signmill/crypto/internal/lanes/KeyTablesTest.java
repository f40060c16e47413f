package dev.signmill.crypto.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.crypto.field.FieldElement;
import dev.signmill.crypto.internal.curve.Affine;
import dev.signmill.testing.Seeds;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which keys get a table, and which keep it. */
class KeyTablesTest {
    private final SplittableRandom random = Seeds.random(36);
    private final Sightings sightings = new Sightings();
    private final KeyTables two = new KeyTables(2L * 16 * Double.BYTES * Comb.length(Comb.KEY_WIDTH));

    @Test
    void aFloodNeitherQualifiesNorHidesAKey() {
        long key = random.nextLong();
        int qualified = 0;
        for (int i = 0; i < 3 * Sightings.PERIOD; i++) {
            if (i % (Sightings.PERIOD / Sightings.OFTEN) == 0) {
                qualified += sightings.add(key) ? 1 : 0;
            } else {
                assertThat(sightings.add(random.nextLong())).isFalse();
            }
        }
        assertThat(qualified).isEqualTo(3);
    }

    @Test
    void keysThatTakeTurnsQualifyOnlyIfThereIsRoomForAll() {
        long[] ring = random.longs(KeyTables.MOST_KEYS + 16).toArray();
        for (int i = 0; i < 8 * Sightings.PERIOD; i++) {
            assertThat(sightings.add(ring[i % ring.length])).isFalse();
        }
    }

    @Test
    void aKeyQualifiesOnceAPeriod() {
        assertThat(IntStream.range(0, Sightings.PERIOD).filter(i -> sightings.add(7)))
                .containsExactly(Sightings.OFTEN - 1);
    }

    @Test
    void onlyAnIdleKeyLosesItsPlace() {
        KeyTables.Entry busy = add(two, 1);
        KeyTables.Entry idle = add(two, 2);
        KeyTables.use(busy, two.advance(KeyTables.IDLE - 1));
        assertThat(two.hasRoom()).isFalse();
        assertThat(has(two, add(two, 3))).isFalse();
        assertThat(has(two, idle)).isTrue();
        two.advance(1);
        assertThat(two.hasRoom()).isTrue();
        KeyTables.Entry added = add(two, 3);
        assertThat(Stream.of(busy, idle, added, add(two, 4)).map(entry -> has(two, entry)))
                .containsExactly(true, false, true, false);
    }

    @Test
    void aKeyIsKeptOnceAndALargeHeapHoldsNoMoreThanTheLimit() {
        KeyTables large = new KeyTables(Long.MAX_VALUE);
        List<KeyTables.Entry> entries = IntStream.range(0, 4 * KeyTables.MOST_KEYS)
                .mapToObj(i -> add(large, i / 2))
                .toList();
        assertThat(entries).filteredOn(entry -> has(large, entry)).hasSize(KeyTables.MOST_KEYS);
        assertThat(has(large, entries.get(2 * KeyTables.MOST_KEYS - 2))).isTrue();
    }

    private static KeyTables.Entry add(KeyTables tables, int x) {
        Affine<FieldElement> point = new Affine<>(new FieldElement().setInt(x), new FieldElement().setInt(1));
        byte[] bytes = new byte[32];
        point.x().toBytes(bytes, 0);
        KeyTables.Entry entry = new KeyTables.Entry(tables.hash(bytes), point, new double[0]);
        tables.add(entry);
        return entry;
    }

    private static boolean has(KeyTables tables, KeyTables.Entry entry) {
        return entry.equals(tables.find(entry.hash, entry.x));
    }
}
