package dev.signmill.policy;

import dev.signmill.chains.Address;
import dev.signmill.chains.Asset;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.signing.Claim;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.ledger.Time;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the policy tests share. */
final class Samples {
    static final EthereumAddress ALICE = EthereumAddress.parse("0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed");
    static final EthereumAddress BOB = EthereumAddress.parse("0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359");
    static final EthereumAddress TOKEN = EthereumAddress.parse("0xdAC17F958D2ee523a2206206994597C13D831ec7");
    static final Asset ETH = new Asset(Chain.ETHEREUM, BigInteger.ONE, null);
    static final Asset USDT = new Asset(Chain.ETHEREUM, BigInteger.ONE, TOKEN);

    /** Six lines, after which a test writes its own. */
    static final String HEAD = """
            version: 1
            callers: {local: {}, other: {}}
            assets:
              eth: {chain: ethereum, chainId: 1}
              usdt: {chain: ethereum, chainId: 1, contract: "%s", decimals: 6}
              btc: {chain: bitcoin, network: main}
            """.formatted(TOKEN);

    private Samples() {}

    /** One line of a list of rules, for the caller "local" and the key "hot". */
    static String rule(String name, String rest) {
        return "  - {name: " + name + ", callers: [local], keys: [hot], allow: " + rest + "}\n";
    }

    static BigInteger ether(String amount) {
        return new BigDecimal(amount).movePointRight(18).toBigIntegerExact();
    }

    static Effect pay(String ether, Address to) {
        return new Effect.Transfer(ETH, to, ether(ether));
    }

    static Effect fee(String ether) {
        return new Effect.Fee(ETH, ether(ether), null);
    }

    /** By the key "hot", with this nonce. */
    static Proposal transaction(long nonce, Effect... effects) {
        return proposal(KeyRef.of("hot"), List.of(new Claim.Nonce(BigInteger.ONE, ALICE, nonce)), effects);
    }

    static Proposal proposal(KeyRef key, List<Claim> claims, Effect... effects) {
        return new Proposal(
                "local", key, Proposal.ITSELF, List.of(effects), List.of(new byte[32]), claims, () -> "it", List.of());
    }

    /** Hides a key from a search of the disk, and takes no time. */
    static KeyWrapper wrapper(int mask) {
        return new KeyWrapper() {
            @Override
            public byte[] wrap(byte[] key, byte[] context) {
                byte[] sealed = Arrays.copyOf(key, key.length + 1);
                IntStream.range(0, sealed.length).forEach(i -> sealed[i] ^= (byte) mask);
                return sealed;
            }

            @Override
            public Optional<byte[]> unwrap(byte[] sealed, byte[] context) {
                return Optional.of(Arrays.copyOf(wrap(sealed, context), sealed.length - 1))
                        .filter(key -> sealed[key.length] == mask);
            }
        };
    }

    /** Clocks that move only when they are told to. */
    static final class Clocks implements Time {
        long wall = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();
        long steady = -12_345;

        synchronized void pass(Duration time) {
            wall += time.toMillis();
            steady += time.toMillis();
        }

        synchronized void setBy(Duration time) {
            wall += time.toMillis();
        }

        @Override
        public synchronized long wallMillis() {
            return wall;
        }

        @Override
        public synchronized long steadyMillis() {
            return steady;
        }
    }
}
