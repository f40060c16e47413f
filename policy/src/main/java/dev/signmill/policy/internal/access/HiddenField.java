package dev.signmill.policy.internal.access;

import java.lang.reflect.Field;

/** A field that a public class keeps to itself. Java cannot open a member to some packages only, and a public one is API. */
final class HiddenField<T> {
    private final Field field;
    private final Class<T> type;

    HiddenField(Class<?> owner, String name, Class<T> type) {
        this.type = type;
        try {
            field = owner.getDeclaredField(name);
            field.setAccessible(true);
        } catch (NoSuchFieldException e) {
            throw incomplete(e);
        }
    }

    T of(Object owner) {
        try {
            return type.cast(field.get(owner));
        } catch (IllegalAccessException e) {
            throw incomplete(e);
        }
    }

    private static LinkageError incomplete(ReflectiveOperationException cause) {
        return new LinkageError("signmill-policy is incomplete", cause);
    }
}
