package dev.signmill.pipeline.internal.authorize;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.internal.bitcoin.signing.PsbtPayload;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.SignatureNeed;
import dev.signmill.chains.internal.tron.TronPayload;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.Scheme;
import dev.signmill.keystore.internal.values.KeyNames;
import dev.signmill.pipeline.internal.batch.Ask;
import dev.signmill.policy.internal.judging.Proposal;
import dev.signmill.policy.internal.rules.Rulebook;
import dev.signmill.policy.internal.rules.Wallet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says what a sign request asks, in the policy's terms. */
public final class Proposals {
    private Proposals() {}

    /** The payload, knowing the multisig wallets that the policy gives its key. */
    public static Payload inWallets(Payload payload, Rulebook book, KeyRef key) {
        List<Wallet> wallets = book.walletsOf(KeyNames.normalized(key.name()));
        if (!wallets.isEmpty() && payload instanceof PsbtPayload psbt) {
            return psbt.provingChange(wallets.stream()
                    .map(Wallet::descriptor)
                    .filter(Objects::nonNull)
                    .toList());
        }
        if (!wallets.isEmpty() && payload instanceof TronPayload tron) {
            return tron.alsoFor(wallets.stream()
                    .map(Wallet::tronAccount)
                    .filter(Objects::nonNull)
                    .collect(Collectors.toSet()));
        }
        return payload;
    }

    /** From the plan that will be signed. */
    public static Proposal planned(String caller, Ask ask, Plan plan) {
        List<SignatureNeed> needs = plan.needs();
        boolean one = needs.size() == 1;
        return new Proposal(
                caller,
                keyOf(ask),
                one
                        ? List.of(needs.get(0).path())
                        : needs.stream().map(SignatureNeed::path).distinct().toList(),
                plan.effects(),
                one
                        ? List.of(needs.get(0).digest())
                        : needs.stream().map(SignatureNeed::digest).toList(),
                plan.claims(),
                () -> subject(ask),
                ask.approvals());
    }

    /** Exact for a digest or a message. A PSBT's change counts as paid, and it has no digests. Null if it is malformed. */
    public static @Nullable Proposal withoutKey(String caller, Ask ask) {
        Ask.Plain plain = ask.plain();
        Payload chain = ask.chain();
        List<Effect> effects;
        byte[] digest;
        if (plain != null) {
            effects = plain.effects();
            digest = plain.bytes().length == 32
                    ? plain.bytes()
                    : BitcoinHashes.newSha256().digest(plain.bytes());
        } else if (chain != null) {
            try {
                effects = chain.effects();
            } catch (BadPayloadException bad) {
                return null;
            }
            digest = chain.digest();
        } else {
            return null;
        }
        List<byte[]> digests = digest == null ? List.of() : List.of(digest);
        return new Proposal(
                caller, keyOf(ask), Proposal.ITSELF, effects, digests, List.of(), () -> subject(ask), ask.approvals());
    }

    /** As the store has it, since two spellings of a name are one key. */
    public static KeyRef keyOf(Ask ask) {
        KeyRef key = Objects.requireNonNull(ask.key());
        return new KeyRef(KeyNames.normalized(key.name()), key.path());
    }

    /** What an approval names. An approver has none of the signer's keys, and a PSBT's digests depend on the key. */
    public static String subject(Ask ask) {
        if (ask.chain() instanceof PsbtPayload psbt) {
            return "Bitcoin transaction " + psbt.psbt().transaction().id() + " spending "
                    + HexText.prefixed(psbt.spentOutputsHash());
        }
        Ask.Plain plain = ask.plain();
        if (plain == null) {
            return "digest "
                    + HexText.prefixed(Objects.requireNonNull(
                            Objects.requireNonNull(ask.chain()).digest()));
        }
        byte[] bytes = plain.bytes();
        return (bytes.length == 32
                        ? "digest " + HexText.prefixed(bytes)
                        : "bytes with the SHA-256 "
                                + HexText.prefixed(BitcoinHashes.newSha256().digest(bytes)))
                + (plain.scheme() == Scheme.ECDSA
                        ? ""
                        : " by " + plain.scheme().name().toLowerCase(Locale.ROOT))
                + (plain.merkleRoot() == null ? "" : " under the root " + HexText.prefixed(plain.merkleRoot()))
                + (plain.aggregateKey() == null
                        ? ""
                        : " as one signer of the MuSig2 key "
                                + HexText.prefixed(plain.aggregateKey().toXOnly()));
    }
}
