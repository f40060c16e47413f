package dev.signmill.policy.internal.ledger;

import dev.signmill.chains.Asset;
import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.signing.Claim;
import dev.signmill.policy.internal.rules.Decimals;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The most that one request can take of one asset from its key, in base units.
 *
 * @param asset an {@linkplain #idOf id}, which no change of a policy's names can change
 * @param tags {@link #TAG_WORDS} words of a hash for each claim, with the key and the asset
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Spend(String asset, BigInteger amount, long[] tags) {
    /** Every signed request spends one of these, a replay too. */
    static final Spend REQUEST = new Spend("requests", BigInteger.ONE, new long[0]);

    static final int TAG_WORDS = 3;

    /** A transaction with more inputs is known by its first ones. */
    private static final int MAX_CLAIMS = 256;

    /** Fees count against the coin, and so does the value of a call. */
    public static Map<String, BigInteger> amountsOf(List<Effect> effects) {
        Map<String, BigInteger> amounts = new LinkedHashMap<>(4);
        for (Effect effect : effects) {
            if (effect instanceof Effect.Transfer transfer) {
                amounts.merge(idOf(transfer.asset()), transfer.amount(), BigInteger::add);
            } else if (effect instanceof Effect.Fee fee) {
                amounts.merge(idOf(fee.asset()), fee.amount(), BigInteger::add);
            } else if (effect instanceof Effect.Call call) {
                amounts.merge(idOf(call.asset()), call.value(), BigInteger::add);
            }
        }
        return amounts;
    }

    /** Such as {@code bitcoin}, {@code ethereum:1}, or that with a colon and a token's address in lower-case hex. */
    public static String idOf(Asset asset) {
        String coin = asset.chainId() == null
                ? asset.chain().toString()
                : asset.chain() + ":" + Decimals.whole(asset.chainId());
        return asset.contract() == null
                ? coin
                : coin + ":" + HexText.prefixed(asset.contract().toBytes());
    }

    /** What at most one confirmed transaction can use. One that has no claims, as on TRON, can still confirm only once. */
    public static List<String> claimsOf(List<Claim> claims, List<byte[]> digests) {
        if (claims.isEmpty()) {
            return digests.size() == 1 ? List.of(HexText.bare(digests.get(0))) : List.of();
        }
        List<String> texts = new ArrayList<>(1);
        for (Claim claim : claims.subList(0, Math.min(claims.size(), MAX_CLAIMS))) {
            if (claim instanceof Claim.Nonce nonce) {
                // The chain id is in the asset.
                texts.add(HexText.prefixed(nonce.sender().toBytes()) + ":" + Long.toUnsignedString(nonce.nonce()));
            } else if (claim instanceof Claim.Outpoint outpoint) {
                texts.add(outpoint.transactionId() + ":" + Integer.toUnsignedString(outpoint.index()));
            }
        }
        return texts;
    }

    public static List<Spend> of(String key, Map<String, BigInteger> amounts, List<String> claims) {
        List<Spend> spends = new ArrayList<>(amounts.size() + 1);
        MessageDigest hash = amounts.isEmpty() ? null : BitcoinHashes.newSha256();
        amounts.forEach((asset, amount) ->
                spends.add(new Spend(asset, amount, tags(Objects.requireNonNull(hash), key + "\n" + asset, claims))));
        spends.add(REQUEST);
        return spends;
    }

    private static long[] tags(MessageDigest hash, String account, List<String> claims) {
        long[] tags = new long[TAG_WORDS * claims.size()];
        for (int i = 0; i < claims.size(); i++) {
            ByteBuffer words =
                    ByteBuffer.wrap(hash.digest((account + "\n" + claims.get(i)).getBytes(StandardCharsets.UTF_8)));
            for (int word = 0; word < TAG_WORDS; word++) {
                tags[TAG_WORDS * i + word] = words.getLong();
            }
        }
        return tags;
    }
}
