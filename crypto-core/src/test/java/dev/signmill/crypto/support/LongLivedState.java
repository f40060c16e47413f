package dev.signmill.crypto.support;

import dev.signmill.crypto.Engine;
import java.io.File;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds every array of numbers, and every number field of our own objects, that can be reached from some roots. It enters the
 * JDK's containers, and its other classes as far as {@code --add-opens} allows. Their number fields are left out: a wrong
 * block size crashes the JVM.
 */
public final class LongLivedState {
    /** One number in memory, as raw bits. */
    public record Cell(int bits, LongSupplier reader, LongConsumer writer) {
        public void whileFlipped(int bit, Runnable action) {
            long before = reader.getAsLong();
            writer.accept(before ^ (1L << bit));
            try {
                action.run();
            } finally {
                writer.accept(before);
            }
        }
    }

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<String, List<Cell>> sites = new TreeMap<>();

    /** The cells, by the chain of fields that leads to them. */
    public Map<String, List<Cell>> sites() {
        return sites;
    }

    /** Initializes every class of the module, and walks its static fields. */
    public LongLivedState addModule() throws Exception {
        Path classes = Path.of(
                Engine.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.sorted().toList()) {
                String name = classes.relativize(file).toString().replace(File.separatorChar, '.');
                if (name.endsWith(".class")) {
                    addStatics(Class.forName(name.substring(0, name.length() - ".class".length())));
                }
            }
        }
        return this;
    }

    public LongLivedState add(String way, Object object) {
        if (object == null || object instanceof Class || !seen.add(object)) {
            return this;
        }
        if (object instanceof AtomicReference<?> reference) {
            add(way, reference.get());
        } else if (object instanceof AtomicReferenceArray<?> slots) {
            IntStream.range(0, slots.length()).forEach(i -> add(way, slots.get(i)));
        } else if (object instanceof Collection<?> items) {
            add(way, items.toArray());
        } else if (object instanceof Map<?, ?> map) {
            add(way, map.keySet().toArray()).add(way, map.values().toArray());
        } else if (object instanceof Object[] items) {
            for (Object item : items) {
                add(way, item);
            }
        } else if (object.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(object); i++) {
                int index = i;
                addCell(way, () -> Array.get(object, index), value -> Array.set(object, index, value));
            }
        } else {
            for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
                addStatics(type);
                addFields(way, type, object);
            }
        }
        return this;
    }

    private void addStatics(Class<?> type) {
        if (seen.add(type)) {
            addFields(type.getSimpleName(), type, null);
        }
    }

    private void addFields(String way, Class<?> type, Object owner) {
        for (Field field : type.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers()) != (owner == null) || !field.trySetAccessible()) {
                continue;
            }
            // Reflection cannot write the final fields of these. A static one is compiled into the code.
            boolean fixed =
                    Modifier.isFinal(field.getModifiers()) && (owner == null || type.isRecord() || type.isHidden());
            String further = way + "." + field.getName();
            if (!field.getType().isPrimitive()) {
                add(further, unchecked(() -> field.get(owner)));
            } else if (!fixed && type.getName().startsWith("dev.signmill.")) {
                addCell(further, () -> field.get(owner), value -> field.set(owner, value));
            }
        }
    }

    private void addCell(String way, Getter getter, Setter setter) {
        Object model = unchecked(getter);
        int bits = model instanceof Boolean ? 1 : model instanceof Byte ? 8 : model instanceof Integer ? 32 : 64;
        sites.computeIfAbsent(way, any -> new ArrayList<>())
                .add(new Cell(
                        bits,
                        () -> toBits(unchecked(getter)),
                        value -> unchecked(() -> {
                            setter.set(fromBits(model, value));
                            return null;
                        })));
    }

    private static long toBits(Object value) {
        if (value instanceof Boolean flag) {
            return flag ? 1 : 0;
        }
        return value instanceof Double real ? Double.doubleToRawLongBits(real) : ((Number) value).longValue();
    }

    private static Object fromBits(Object model, long bits) {
        return switch (model.getClass().getSimpleName()) {
            case "Boolean" -> bits == 1;
            case "Byte" -> (byte) bits;
            case "Integer" -> (int) bits;
            case "Double" -> Double.longBitsToDouble(bits);
            case "Long" -> bits;
            default -> throw new AssertionError("no way to flip a " + model.getClass());
        };
    }

    private interface Getter {
        Object get() throws IllegalAccessException;
    }

    private interface Setter {
        void set(Object value) throws IllegalAccessException;
    }

    private static Object unchecked(Getter getter) {
        try {
            return getter.get();
        } catch (IllegalAccessException e) {
            throw new AssertionError(e);
        }
    }
}
