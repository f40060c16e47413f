package dev.signmill.chains.internal.ethereum;

import dev.signmill.chains.Asset;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Chain;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.abi.CallData;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.encoding.Keccak;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.chains.internal.rlp.RlpWriter;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.Claim;
import dev.signmill.chains.internal.signing.DigestPlan;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.NonZeroPoint;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transaction that has passed every rule that needs no key. Its effects and its bytes come from the same fields. */
public final class TransactionPayload implements Payload {
    public static final String FIELD = "ethereumTransaction";

    /** Of the unsigned form: twice what go-ethereum's pool takes. */
    public static final int MAX_BYTES = 256 << 10;

    /** Each costs a key recovery. */
    public static final int MAX_AUTHORIZATIONS = 256;

    private static final byte[] EMPTY = {};

    private final TransactionType type;
    private final BigInteger chainId;

    /** Unsigned. */
    private final long nonce;

    private final BigInteger maximumFee;
    private final @Nullable EthereumAddress from;
    private final @Nullable EthereumAddress to;
    private final BigInteger value;
    private final byte[] data;
    private final List<SignedAuthorization> authorizations;

    private final byte[] unsigned;

    /** Where in it the RLP items lie that the signed form shares. */
    private final int itemsStart;

    private final int itemsEnd;

    private TransactionPayload(Draft draft) {
        type = draft.checkedType();
        chainId = Fields.chainId(draft.chainId);
        BigInteger wholeNonce = Fields.nonce(draft.nonce);
        nonce = wholeNonce.longValue();
        Costs costs = Costs.of(draft, type);
        from = draft.from;
        to = draft.to;
        value = draft.value == null ? BigInteger.ZERO : Fields.unsigned("value", draft.value, 256);
        data = draft.data == null ? EMPTY : draft.data;
        checkRecipient(draft.create);
        List<byte[]> blobHashes = type == TransactionType.EIP4844 ? blobHashes(draft.blobVersionedHashes) : List.of();
        authorizations = type == TransactionType.EIP7702 ? authorizations(draft.authorizationList) : List.of();
        maximumFee = costs.maximum(blobHashes.size());

        RlpWriter out = open(data.length);
        int mark = out.size();
        writeItems(out, wholeNonce, costs, draft.accessList == null ? List.of() : draft.accessList, blobHashes);
        int itemsSize = out.size() - mark;
        if (type == TransactionType.LEGACY) {
            out.integer(chainId).integer(0).integer(0);
        }
        int trailer = out.size() - mark - itemsSize;
        unsigned = close(out);
        itemsEnd = unsigned.length - trailer;
        itemsStart = itemsEnd - itemsSize;
        checkSize(unsigned.length);
    }

    /** Takes over the draft's arrays, but not its lists. */
    public static TransactionPayload of(Draft draft) {
        return Refusals.within(FIELD, draft, TransactionPayload::new);
    }

    static void checkSize(int size) {
        if (size > MAX_BYTES) {
            throw Refusals.because("has " + size + " bytes; the limit is " + MAX_BYTES);
        }
    }

    private void checkRecipient(boolean create) {
        if (!create) {
            if (to == null) {
                throw new BadPayloadException(
                        "to",
                        "is missing; give the recipient, or to deploy a contract give the object with \"create\":true");
            }
        } else if (to != null) {
            throw new BadPayloadException("to", "is given with create; remove one of them");
        } else if (type == TransactionType.EIP4844 || type == TransactionType.EIP7702) {
            throw new BadPayloadException(
                    "create", "is not possible in a type " + type.number() + " transaction; use type 2");
        } else if (data.length == 0) {
            throw new BadPayloadException(
                    "data", "is empty, so the creation would only burn its value; give the contract's code");
        }
    }

    private static List<byte[]> blobHashes(@Nullable List<byte[]> hashes) {
        if (hashes == null || hashes.isEmpty()) {
            throw new BadPayloadException("blobVersionedHashes", "has no hash; give one for each blob, or use type 2");
        }
        for (int i = 0; i < hashes.size(); i++) {
            if (hashes.get(i).length != 32 || hashes.get(i)[0] != 1) {
                throw new BadPayloadException(
                        "blobVersionedHashes[" + i + "]", "is not a versioned hash; give 32 bytes that start with 01");
            }
        }
        return List.copyOf(hashes);
    }

    private static List<SignedAuthorization> authorizations(@Nullable List<SignedAuthorization> list) {
        if (list == null || list.isEmpty()) {
            throw new BadPayloadException(
                    "authorizationList", "has no authorization; give at least one, or use type 2");
        }
        if (list.size() > MAX_AUTHORIZATIONS) {
            throw new BadPayloadException(
                    "authorizationList", "has " + list.size() + " entries; the limit is " + MAX_AUTHORIZATIONS);
        }
        return List.copyOf(list);
    }

    private void writeItems(
            RlpWriter out, BigInteger wholeNonce, Costs costs, List<Access> accessList, List<byte[]> blobHashes) {
        if (type != TransactionType.LEGACY) {
            out.integer(chainId);
        }
        out.integer(wholeNonce);
        if (costs.priorityFee() != null) {
            out.integer(costs.priorityFee());
        }
        out.integer(costs.feePerGas()).integer(costs.gas());
        out.string(to == null ? EMPTY : to.toBytes()).integer(value).string(data);
        if (type != TransactionType.LEGACY) {
            out.list(accessList, Access::write);
        }
        if (costs.feePerBlobGas() != null) {
            out.integer(costs.feePerBlobGas()).list(blobHashes, (hash, list) -> list.string(hash));
        }
        if (type == TransactionType.EIP7702) {
            out.list(authorizations, SignedAuthorization::write);
        }
    }

    /** With room for so many bytes, and for a signature or the usual fields. */
    private RlpWriter open(int size) {
        RlpWriter out = new RlpWriter(size + 80);
        return type == TransactionType.LEGACY ? out : out.raw(type.number());
    }

    private byte[] close(RlpWriter out) {
        return out.closeList(type == TransactionType.LEGACY ? 0 : 1).toBytes();
    }

    /** The bytes that are hashed. */
    public byte[] toUnsigned() {
        return unsigned.clone();
    }

    @Override
    public int size() {
        return unsigned.length + data.length;
    }

    @Override
    public List<Effect> effects() {
        Asset coin = new Asset(Chain.ETHEREUM, chainId, null);
        List<Effect> effects = new ArrayList<>();
        if (to == null) {
            effects.add(new Effect.Call(coin, null, null, value));
        } else if (data.length == 0) {
            effects.add(new Effect.Transfer(coin, to, value));
        } else {
            Effect call = CallData.effect(coin, to, data, value, (byte) 0, EthereumAddress::fromBytes);
            effects.add(call);
            if (call instanceof Effect.Transfer && value.signum() > 0) {
                effects.add(new Effect.Transfer(coin, to, value));
            }
        }
        authorizations.forEach(signed -> effects.addAll(signed.authorization().effects()));
        effects.add(new Effect.Fee(coin, maximumFee, null));
        return Collections.unmodifiableList(effects);
    }

    @Override
    public byte[] digest() {
        return Keccak.hash(unsigned);
    }

    @Override
    public Plan plan(SignerKey key, List<NonZeroPoint> derived) {
        EthereumAddress sender = key.remembered(EthereumAddress.class, EthereumAddress::of);
        if (from != null && !from.equals(sender)) {
            throw new BadPayloadException(
                    FIELD + ".from",
                    "is " + from + ", but the key's address is " + sender + "; use that account's key");
        }
        checkOwnAuthorizations(key.publicKey());
        return new DigestPlan(this, digest()) {
            @Override
            public List<Claim> claims() {
                return List.of(new Claim.Nonce(chainId, sender, nonce));
            }

            @Override
            protected Answer assemble(Signature signature) {
                byte[] signed = signed(signature);
                return new Answer(
                        signature.bytes(),
                        signature.parity(),
                        HexText.prefixed(signed),
                        HexText.prefixed(Keccak.hash(signed)),
                        sender.toString(),
                        null);
            }
        };
    }

    /** A node skips an authorization that it cannot use and still runs the call, so a revocation could fail unseen. */
    private void checkOwnAuthorizations(NonZeroPoint publicKey) {
        // The transaction uses up its nonce first.
        long next = nonce + 1;
        for (int i = 0; i < authorizations.size(); i++) {
            if (authorizations.get(i).isSignedBy(publicKey)) {
                try {
                    authorizations.get(i).requireUsable(chainId, next++);
                } catch (BadPayloadException e) {
                    throw Refusals.under(FIELD + ".authorizationList[" + i + "]", e);
                }
            }
        }
    }

    private byte[] signed(Signature signature) {
        RlpWriter out = open(unsigned.length).raw(unsigned, itemsStart, itemsEnd - itemsStart);
        if (type == TransactionType.LEGACY) {
            out.integer(chainId.shiftLeft(1).add(BigInteger.valueOf(35L + signature.parity())));
        } else {
            out.integer(signature.parity());
        }
        return close(out.integer(signature.bytes(), 0, 32).integer(signature.bytes(), 32, 64));
    }
}
