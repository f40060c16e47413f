package dev.signmill.crypto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.signmill.crypto.support.EnginePath;
import dev.signmill.crypto.testing.Generators;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What an engine keeps between batches. */
class ScratchTest {
    private final Generators some = new Generators(17);

    /** Stronger than searching for the key: nothing at all that is left may depend on it. */
    @ParameterizedTest
    @EnumSource
    void nothingLeftInScratchDependsOnASecret(EnginePath path) throws Exception {
        Engine engine = path.engine();
        for (int size : new int[] {1, 40}) {
            List<List<String>> states = new ArrayList<>();
            for (int round = 0; round < 5; round++) {
                engine.run(signings(size));
                states.add(contents(engine));
            }
            // One pair may straddle a check of the known answers, which leaves public data behind, and one the first
            // canary.
            assertThat(IntStream.range(1, 4).mapToObj(i -> differences(states.get(i), states.get(i + 1))))
                    .anyMatch(List::isEmpty);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWipedKeySignsNothingAndLeavesTheEngineSound(EnginePath path) {
        SigningKey wiped = some.key();
        wiped.publicKey();
        wiped.wipe();
        for (Operation<?> late : List.of(Ecdsa.signing(wiped, new byte[32]), Schnorr.signing(wiped, new byte[0]))) {
            List<Operation<?>> batch = new ArrayList<>(signings(5));
            batch.add(late);
            assertThatIllegalStateException()
                    .isThrownBy(() -> path.engine().run(batch))
                    .withMessageContaining("wiped");
        }
        SigningKey key = some.key();
        assertThat(Ecdsa.verify(key.publicKey(), new byte[32], path.run(Ecdsa.signing(key, new byte[32]))))
                .isTrue();
    }

    private List<Operation<?>> signings(int size) {
        List<Operation<?>> batch = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            batch.add(some.key().derivingPublicKey());
            batch.add(Taproot.signing(some.key(), new byte[32], new byte[32], null));
            batch.add(Ecdsa.signing(some.key(), new byte[32]));
            batch.add(Ecdh.agreeing(some.key(), NonZeroPoint.G));
        }
        return batch;
    }

    private static List<String> differences(List<String> before, List<String> after) {
        assertThat(after).hasSizeGreaterThan(100);
        return IntStream.range(0, after.size())
                .filter(i -> i >= before.size() || !before.get(i).equals(after.get(i)))
                .mapToObj(after::get)
                .limit(20)
                .toList();
    }

    /** A digest of every array of numbers that the engine's workspaces reach, with the way to it. */
    private static List<String> contents(Engine engine) throws IllegalAccessException, NoSuchFieldException {
        Field pool = Engine.class.getDeclaredField("pool");
        pool.setAccessible(true);
        List<String> found = new ArrayList<>();
        walk(pool.get(engine), "", Collections.newSetFromMap(new IdentityHashMap<>()), found);
        return found;
    }

    private static void walk(Object object, String way, Set<Object> seen, List<String> found)
            throws IllegalAccessException {
        if (object == null || !seen.add(object)) {
            return;
        }
        if (object instanceof AtomicReferenceArray<?> slots) {
            walk(IntStream.range(0, slots.length()).mapToObj(slots::get).toArray(), way, seen, found);
        } else if (object instanceof Collection<?> items) {
            walk(items.toArray(), way, seen, found);
        } else if (object instanceof Object[] items) {
            for (Object item : items) {
                walk(item, way, seen, found);
            }
        } else if (object.getClass().isArray()) {
            found.add(way + "=" + Arrays.deepHashCode(new Object[] {object}));
        }
        for (Class<?> type = object.getClass();
                type.getName().startsWith("dev.signmill");
                type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                // The canary is public data, and changes with every batch.
                boolean canary = field.getName().matches("known|withCanary");
                if (!canary
                        && !Modifier.isStatic(field.getModifiers())
                        && !field.getType().isPrimitive()) {
                    field.setAccessible(true);
                    walk(field.get(object), way + "." + field.getName(), seen, found);
                }
            }
        }
    }
}
