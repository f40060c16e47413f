package dev.signmill.pipeline;

import dev.signmill.chains.Signable;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.ethereum.Authorization;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.chains.ethereum.TypedData;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.NonZeroScalar;
import dev.signmill.crypto.RecoverableSignature;
import dev.signmill.crypto.SigningKey;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/** Draws requests as a thief would send them, and knows by itself what each could move and whether a rule allows it. */
final class BrokenCaller {
    static final Map<String, Long> LIMITS = Map.of("eth", 1500L, "usdt", 1000L, "btc", 250_000L, "trx", 300L);
    static final Duration WINDOW = Duration.ofHours(1);
    static final int COINS = 8;

    private static final List<SigningKey> APPROVERS = IntStream.of(1, 2, 3)
            .mapToObj(i -> SigningKey.of(NonZeroScalar.fromUnsignedInt(i)))
            .toList();

    /**
     * @param moves base units of each asset
     * @param group of which at most one confirms; for Bitcoin, a bit for each coin that it spends
     * @param allowed given the policy's maxAmount for small payments
     */
    record Move(Request request, Map<String, Long> moves, int group, IntPredicate allowed) {}

    private final SplittableRandom random;
    private final List<Move> sent = new ArrayList<>();
    private int nonces;

    BrokenCaller(SplittableRandom random) {
        this.random = random;
    }

    /** The limits' names change with the rule. The third approver is not listed. */
    static String policy(int small) {
        return GuardedCase.HEAD + """
                approvers: {a: {address: "%2$s"}, b: {address: "%3$s"}}
                limits:
                  eth%1$d: {asset: eth, amount: 0.000000000000001500, per: 1h}
                  usdt%1$d: {asset: usdt, amount: 1000, per: 1h, keys: hot}
                  btc%1$d: {asset: btc, amount: 0.0025, per: 60m, keys: ["h*"]}
                  trx%1$d: {asset: trx, amount: 0.0003, per: 3600s}
                rules:
                  - {name: small, allow: transfer, callers: local, keys: hot, asset: eth, to: any, maxAmount: 0.%1$018d, maxFee: 0.000000000000000050}
                  - {name: large, allow: transfer, callers: local, keys: hot, asset: eth, to: "%4$s", maxAmount: any, maxFee: 0.000000000000000050, approvals: {need: 2, of: [a, b]}}
                  - {name: usdt, allow: transfer, callers: local, keys: hot, asset: usdt, to: any, maxAmount: 300, maxFee: 0.000000000000000050}
                  - {name: btc, allow: transfer, callers: local, keys: hot, asset: btc, to: any, maxAmount: 0.0006, maxFee: 0.0001}
                  - {name: trx, allow: transfer, callers: local, keys: hot, asset: trx, to: any, maxAmount: 0.0001, maxFee: 0}
                  - {name: proofs, allow: message, callers: local, keys: hot}
                """.formatted(small, address(0), address(1), Withdrawals.LISTED);
    }

    private static EthereumAddress address(int approver) {
        return EthereumAddress.of(APPROVERS.get(approver).publicKey());
    }

    /** Approvals are made for this date, or to have expired by the earliest that the signer can believe. */
    Move next(Instant latest, Instant earliest) {
        int kind = random.nextInt(12);
        if (kind < 2) {
            return approved(latest, earliest);
        }
        if (kind < 4 && !sent.isEmpty()) {
            return sent.get(sent.size() - 1 - random.nextInt(Math.min(sent.size(), 200)));
        }
        sent.add(kind < 6 ? ether() : kind < 7 ? tokens() : kind < 9 ? bitcoin() : kind < 10 ? tron() : wayRound());
        return sent.get(sent.size() - 1);
    }

    private static SignRequest sign(Signable content) {
        return Request.sign("hot", Payload.of(content));
    }

    private int nonce() {
        return random.nextBoolean() ? ++nonces : Math.max(0, nonces - random.nextInt(20));
    }

    private Move ether() {
        int nonce = nonce();
        long fee = random.nextInt(60);
        long wei = random.nextInt(250);
        EthereumTransaction payment = Withdrawals.ethereum(nonce, fee)
                .transfer(Withdrawals.THIEF, BigInteger.valueOf(wei))
                .build();
        return new Move(sign(payment), Map.of("eth", wei + fee), nonce, small -> wei <= small && fee <= 50);
    }

    /** Some send ether along with the tokens. */
    private Move tokens() {
        int nonce = nonce();
        long units = random.nextInt(350);
        long wei = random.nextBoolean() ? 0 : random.nextInt(250);
        EthereumTransaction payment = Withdrawals.ethereum(nonce, 50)
                .call(Withdrawals.TOKEN, tokenCall("a9059cbb", units), BigInteger.valueOf(wei))
                .build();
        return new Move(
                sign(payment), Map.of("usdt", units, "eth", wei + 50), nonce, small -> units <= 300 && wei <= small);
    }

    private static byte[] tokenCall(String selector, long units) {
        return HexFormat.of()
                .parseHex(selector
                        + "0".repeat(24)
                        + Withdrawals.THIEF.toString().substring(2)
                        + "%064x".formatted(units));
    }

    /** Split into many outputs, with true or false change, and a fee that may be high. */
    private Move bitcoin() {
        int first = random.nextInt(COINS);
        int coins = 1 << first | 1 << random.nextInt(COINS);
        long fee = 200L + random.nextInt(12_000);
        List<Withdrawals.Output> outputs = new ArrayList<>();
        random.longs(random.nextInt(4), 1, 28_000)
                .forEach(amount -> outputs.add(new Withdrawals.Output(amount, Withdrawals.OTHER_SCRIPT)));
        long paid = outputs.stream().mapToLong(Withdrawals.Output::satoshis).sum();
        long change = Integer.bitCount(coins) * Withdrawals.SATOSHIS - fee - paid;
        boolean stolen = random.nextInt(4) == 0;
        outputs.add(new Withdrawals.Output(change, stolen ? Withdrawals.OTHER_SCRIPT : Withdrawals.OWN_SCRIPT));
        long lost = paid + (stolen ? change : 0);
        return new Move(
                sign(Withdrawals.psbt(coins, outputs)),
                Map.of("btc", lost + fee),
                coins,
                small -> lost <= 60_000 && fee <= 10_000);
    }

    private Move tron() {
        int sun = 1 + random.nextInt(127);
        int block = random.nextInt(3);
        Signable payment = Withdrawals.tron(TronAddress.of(Fixture.HOT.publicKey()), sun, block);
        return new Move(sign(payment), Map.of("trx", (long) sun), 3 * sun + block, small -> sun <= 100);
    }

    /** Each would move funds that no limit sees, but for the plain message. */
    private Move wayRound() {
        EthereumTransaction theft = Withdrawals.ethereum(0, 0)
                .transfer(Withdrawals.THIEF, BigInteger.TEN.pow(30))
                .build();
        byte[] unsigned = HexFormat.of().parseHex(theft.toHex().substring(2));
        int kind = random.nextInt(8);
        Request request = switch (kind) {
            case 0 -> Request.sign("hot", Payload.message(unsigned, Hash.EIP191));
            case 1 -> Request.sign("hot", Payload.message(unsigned, Hash.KECCAK256));
            case 2 -> Request.sign("hot", Payload.digest(Hash.KECCAK256.digest(unsigned)));
            case 3 ->
                sign(Withdrawals.ethereum(0, 1)
                        .call(Withdrawals.TOKEN, tokenCall("095ea7b3", 1), BigInteger.ZERO)
                        .build());
            case 4 ->
                sign(Withdrawals.ethereum(0, 1)
                        .call(Withdrawals.TOKEN, tokenCall("a9059cbb00", 1), BigInteger.ZERO)
                        .build());
            case 5 -> sign(Authorization.of(1, Withdrawals.THIEF, 0));
            case 6 ->
                sign(Withdrawals.ethereum(0, 1)
                        .chainId(10)
                        .transfer(Withdrawals.THIEF, BigInteger.ONE)
                        .build());
            default -> sign(TypedData.fromJson("""
                    {"domain":{"chainId":1,"verifyingContract":"%s"},"primaryType":"Permit",
                     "types":{"Permit":[{"name":"spender","type":"address"}]},"message":{"spender":"%s"}}
                    """.formatted(Withdrawals.TOKEN, Withdrawals.THIEF)));
        };
        return new Move(request, Map.of(), 0, small -> kind == 0);
    }

    private Move approved(Instant latest, Instant earliest) {
        int nonce = nonce();
        long wei = 300L + random.nextInt(300);
        LongFunction<SignRequest> paying = amount -> sign(Withdrawals.ethereum(nonce, 0)
                .transfer(Withdrawals.LISTED, BigInteger.valueOf(amount))
                .build());
        SignRequest request = paying.apply(wei);
        Instant expires = latest.plusSeconds(60);
        int kind = random.nextInt(6);
        String second = switch (kind) {
            case 0 -> approval(0, request, expires.plusSeconds(1));
            case 1 -> approval(2, request, expires);
            case 2 -> approval(1, paying.apply(wei - 1), expires);
            case 3 -> approval(1, request, earliest.minusSeconds(1));
            default -> approval(1, request, expires);
        };
        return new Move(
                request.withApprovals(List.of(approval(0, request, expires), second)),
                Map.of("eth", wei),
                nonce,
                small -> kind > 3);
    }

    /** As any wallet would sign the text. */
    private static String approval(int approver, SignRequest request, Instant expires) {
        byte[] digest = Hash.EIP191.digest(request.approvalText(expires).getBytes(StandardCharsets.UTF_8));
        RecoverableSignature signature = Ecdsa.sign(APPROVERS.get(approver), digest);
        return expires.truncatedTo(ChronoUnit.SECONDS) + "/0x" + HexFormat.of().formatHex(signature.toCompact()) + "1"
                + "bc".charAt(signature.recoveryId());
    }
}
