package dev.signmill.formats;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * Knows a seed of Electrum 2 or later, which has BIP-39's words but another checksum and other keys. It is not read: its
 * checksum has as few as eight bits, so one mistyped BIP-39 mnemonic in 216 would pass for one, and open an empty wallet.
 */
final class ElectrumSeed {
    static final String CONVERSION = "run getmasterprivate() in Electrum's console, and import that key;"
            + " its first address is at the path 0/0";

    private ElectrumSeed() {}

    /** For words in lower case and NFKD, with one space between them. */
    static boolean fits(String sentence) {
        // Electrum drops combining marks, and the spaces between Chinese and Japanese words.
        byte[] text = sentence.replaceAll("\\p{Mn}|(?<=[\\u1100-\\u9FFF]) (?=[\\u1100-\\u9FFF])", "")
                .getBytes(StandardCharsets.UTF_8);
        HMac hmac = new HMac(new SHA512Digest());
        hmac.init(new KeyParameter("Seed version".getBytes(StandardCharsets.US_ASCII)));
        hmac.update(text, 0, text.length);
        byte[] hash = new byte[hmac.getMacSize()];
        hmac.doFinal(hash, 0);
        Arrays.fill(text, (byte) 0);
        // In hex: 01 is a legacy wallet, 100 a SegWit one, and 101 and 102 have a second factor.
        return hash[0] == 0x01 || (hash[0] == 0x10 && (hash[1] & 0xFF) < 0x30);
    }
}
