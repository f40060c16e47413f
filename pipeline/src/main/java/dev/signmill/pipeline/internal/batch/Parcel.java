package dev.signmill.pipeline.internal.batch;

/** What a subscriber gets in one signal: one job's answer, or the encoded answers of many. */
public interface Parcel<T> {
    /** How many requests it answers. */
    int requests();

    boolean isReady();

    /** Once it is ready. */
    T content();

    /** Once, on a courier, as it goes to its subscriber or is thrown away. */
    void handOn(Receipt receipt);
}
