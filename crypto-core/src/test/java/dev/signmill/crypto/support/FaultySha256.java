package dev.signmill.crypto.support;

import java.security.MessageDigest;
import java.util.function.Consumer;
import org.bouncycastle.crypto.digests.SHA256Digest;

/** A SHA-256 into which a test can put faults. Like the JDK's, it skips a reset unless it has been fed. */
public final class FaultySha256 extends MessageDigest {
    private final SHA256Digest sound = new SHA256Digest();
    private Consumer<byte[]> fault = hash -> {};
    private long hashesUntilFault = -1;
    private boolean broken;
    private boolean wholeBlocksBroken;
    private boolean fed;

    public FaultySha256() {
        super("SHA-256");
    }

    /** Changes one hash, after so many others. */
    public void corrupt(int after, Consumer<byte[]> change) {
        hashesUntilFault = after;
        fault = change;
    }

    public void breakForGood() {
        broken = true;
    }

    public void mend() {
        broken = false;
    }

    /** The JDK hashes an input's whole blocks by other code than its buffered ones. */
    public void breakWholeBlocks() {
        wholeBlocksBroken = true;
    }

    public boolean holdsInput() {
        return fed;
    }

    public void damageRestingState() {
        sound.update((byte) 1);
    }

    @Override
    protected void engineUpdate(byte input) {
        engineUpdate(new byte[] {input}, 0, 1);
    }

    @Override
    protected void engineUpdate(byte[] input, int offset, int length) {
        fed = true;
        sound.update(input, offset, length);
        if (wholeBlocksBroken && length >= 64) {
            sound.update((byte) 1);
        }
    }

    @Override
    protected byte[] engineDigest() {
        if (broken) {
            sound.update((byte) 1);
        }
        byte[] hash = new byte[32];
        sound.doFinal(hash, 0);
        if (hashesUntilFault-- == 0) {
            fault.accept(hash);
        }
        return hash;
    }

    @Override
    protected void engineReset() {
        if (fed) {
            sound.reset();
        }
        fed = false;
    }
}
