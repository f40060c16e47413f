package dev.signmill.chains;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A chain's coin, or a token on it.
 *
 * @param chainId null for Bitcoin and TRON, whose transactions do not name their network
 * @param contract the token's contract, or null for the coin
 */
public record Asset(
        Chain chain, @Nullable BigInteger chainId, @Nullable Address contract) {
    public static final Asset BTC = new Asset(Chain.BITCOIN, null, null);
    public static final Asset TRX = new Asset(Chain.TRON, null, null);
}
