package dev.signmill.cli.tryout;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.cli.options.WorkerOptions;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Output;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.pipeline.ErrorCode;
import dev.signmill.pipeline.Payload;
import dev.signmill.pipeline.Pipeline;
import dev.signmill.pipeline.Request;
import dev.signmill.pipeline.Result;
import dev.signmill.policy.AuditLog;
import dev.signmill.policy.Guard;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** The demo's second part: two withdrawals under a daily limit that has room for one, and the log of both. */
record GuardedWithdrawals(KeyStore store, String key, WorkerOptions workers) {
    private static final BigDecimal DAILY_ETHER = new BigDecimal("2");
    private static final BigDecimal ETHER_EACH = new BigDecimal("1.5");
    private static final String RECIPIENT = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
    private static final String INDENT = " ".repeat(10);
    private static final String POLICY = """
            version: 1
            callers:
              local: {}
            assets:
              eth: {chain: ethereum, chainId: 1}
            limits:
              eth-daily: {asset: eth, amount: %s, per: 24h}
            rules:
              - {name: pay, allow: transfer, callers: local, keys: any, asset: eth, to: any, maxAmount: any, maxFee: 0.01}
            """.formatted(DAILY_ETHER);

    /** Puts the policy and the log in the folder. Fails unless the first is signed and the limit refuses the second. */
    void show(Path folder, KeyWrapper wrapper) throws IOException {
        Path policy = Files.writeString(folder.resolve("policy.yaml"), POLICY);
        Path audit = folder.resolve("audit");
        AuditLog log = AuditLog.create(audit, wrapper);
        try (Guard guard = Guard.builder().policy(policy).audit(audit).open();
                Pipeline pipeline =
                        workers.start(Pipeline.builder().store(store).guard(guard))) {
            Output.line("policy    withdrawals of up to " + DAILY_ETHER + " ETH a day, fees included");
            showSigned(withdraw(pipeline, 0));
            showRefused(withdraw(pipeline, 1));
        }
        Output.line("log       verified: " + log.verify() + " records, none changed, dropped, added or moved");
    }

    private Result withdraw(Pipeline pipeline, long nonce) {
        EthereumTransaction withdrawal = EthereumTransaction.builder()
                .chainId(1)
                .nonce(nonce)
                .gas(21_000)
                .fees(BigInteger.valueOf(30_000_000_000L), BigInteger.valueOf(1_000_000_000))
                .transfer(
                        EthereumAddress.parse(RECIPIENT),
                        ETHER_EACH.movePointRight(18).toBigIntegerExact())
                .build();
        return Objects.requireNonNull(
                pipeline.submit(Request.sign(key, Payload.of(withdrawal))).block());
    }

    private static void showSigned(Result result) {
        if (!(result instanceof Result.Signed signed)) {
            throw Failure.refused("the first withdrawal was not signed: " + result);
        }
        Output.line("allowed   " + ETHER_EACH + " ETH to " + RECIPIENT);
        Output.line(INDENT + "signed transaction " + signed.transactionId().orElseThrow());
    }

    private static void showRefused(Result result) {
        if (!(result instanceof Result.Failed failed) || failed.code() != ErrorCode.LIMIT_EXCEEDED) {
            throw Failure.refused("the limit did not refuse the second withdrawal: " + result);
        }
        Output.line("refused   another " + ETHER_EACH + " ETH");
        Output.line(INDENT + failed.message().replace("; ", ";\n" + INDENT));
    }
}
