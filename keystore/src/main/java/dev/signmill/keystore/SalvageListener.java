package dev.signmill.keystore;

/** Hears, on the caller's thread, of each key that {@link KeyStore#salvage} cannot simply copy. */
public interface SalvageListener {
    /** The store had a key of this name, and no record of it authenticates. */
    void lost(String name);

    /**
     * This key's record authenticates, but the damage may hide that it was later disabled or deleted.
     *
     * @return true to copy it as it was found; false to copy it disabled, which is the safe answer
     */
    boolean keepsDoubtful(KeyInfo key);

    /** How many keys have been copied so far. */
    default void progress(long copied) {}
}
