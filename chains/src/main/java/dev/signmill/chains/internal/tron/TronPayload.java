package dev.signmill.chains.internal.tron;

import dev.signmill.chains.Asset;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.internal.encoding.BitcoinHashes;
import dev.signmill.chains.internal.encoding.HexText;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Shape;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.protobuf.ProtoReader;
import dev.signmill.chains.internal.protobuf.ProtoWriter;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.chains.internal.signing.DigestPlan;
import dev.signmill.chains.internal.signing.Payload;
import dev.signmill.chains.internal.signing.Plan;
import dev.signmill.chains.internal.signing.Signature;
import dev.signmill.chains.internal.signing.SignerKey;
import dev.signmill.crypto.Ecdsa;
import dev.signmill.crypto.EcdsaSignature;
import dev.signmill.crypto.NonZeroPoint;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** A transaction's raw data, with any signatures that it came with. */
public final class TronPayload implements Payload {
    public static final String FIELD = "tronTransaction";
    public static final int MAX_BYTES = 256 << 10;

    /** A permission has at most five keys. */
    public static final int MAX_SIGNATURES = 5;

    /** The last three are a node's description of the bytes, and no part of what is signed. */
    private static final Shape SHAPE = new Shape("raw_data_hex", "txID", "signature", "raw_data", "visible", "ret");

    private final byte[] bytes;
    private final RawData raw;
    private final byte[] id;
    private final List<byte[]> signatures;
    private final Set<TronAddress> otherOwners;

    private TronPayload(byte[] bytes, List<byte[]> signatures, Set<TronAddress> otherOwners) {
        if (bytes.length > MAX_BYTES) {
            throw Refusals.because("has " + bytes.length + " bytes; the limit is " + MAX_BYTES);
        }
        this.bytes = bytes;
        this.raw = ProtoReader.whole(bytes, RawData::read);
        this.id = BitcoinHashes.newSha256().digest(bytes);
        this.signatures = signatures;
        this.otherOwners = otherOwners;
    }

    /** A node's object, or a string with the hex of the raw data. */
    public static TronPayload read(Json json) {
        return Refusals.within(
                FIELD,
                json,
                value -> value instanceof Json.Str
                        ? new TronPayload(Values.hex(value), List.of(), Set.of())
                        : of(SHAPE.read(value)));
    }

    private static TronPayload of(Shape.Members members) {
        List<byte[]> signatures = Objects.requireNonNullElse(
                members.optional("signature", list -> Values.list(list, item -> Values.ofLength(Values.hex(item), 65))),
                List.of());
        if (signatures.size() >= MAX_SIGNATURES) {
            throw new BadPayloadException(
                    "signature", "has no room for another; the limit is " + MAX_SIGNATURES + " with this key's");
        }
        TronPayload payload =
                members.required("raw_data_hex", hex -> new TronPayload(Values.hex(hex), signatures, Set.of()));
        byte[] statedId = members.optional("txID", Values::hex);
        if (statedId != null && !Arrays.equals(statedId, payload.id)) {
            throw new BadPayloadException(
                    "txID",
                    "is not the SHA-256 of raw_data_hex, so one of them was changed; build the transaction again");
        }
        return payload;
    }

    /** Of the message {@code Transaction}, whose signatures are not checked. */
    public static List<Effect> effectsOfSigned(byte[] signed) {
        return Refusals.within(
                FIELD,
                signed,
                bytes -> ProtoReader.whole(bytes, message -> {
                    byte[] raw = message.bytes(1, "raw_data");
                    do {
                        Refusals.within(
                                "signature",
                                message.bytes(2, "signature"),
                                signature -> Values.ofLength(signature, 65));
                    } while (message.has(2));
                    return new TronPayload(raw, List.of(), Set.of()).effects();
                }));
    }

    /** The same, which a key may also sign for these multisig accounts. They come from the operator, never from a request. */
    public TronPayload alsoFor(Set<TronAddress> owners) {
        return new TronPayload(bytes, signatures, Set.copyOf(owners));
    }

    public long expirationMillis() {
        return raw.expirationMillis();
    }

    @Override
    public int size() {
        return bytes.length;
    }

    @Override
    public List<Effect> effects() {
        return List.of(raw.action(), new Effect.Fee(Asset.TRX, raw.fee(), null));
    }

    @Override
    public byte[] digest() {
        return id.clone();
    }

    @Override
    public Plan plan(SignerKey key, List<NonZeroPoint> derived) {
        TronAddress signer = key.remembered(TronAddress.class, TronAddress::of);
        if (!raw.owner().equals(signer) && !otherOwners.contains(raw.owner())) {
            throw new BadPayloadException(
                    FIELD + ".contract.parameter.value.owner_address",
                    "is " + raw.owner() + ", but the key's address is " + signer + "; use that account's key");
        }
        return new DigestPlan(this, id) {
            @Override
            protected Answer assemble(Signature signature) {
                byte[] ours = signature.withV(0);
                String signed = HexText.bare(signed(ours, key.publicKey()));
                return new Answer(ours, signature.parity(), signed, HexText.bare(id), null, null);
            }
        };
    }

    /** The message {@code Transaction}. Nodes refuse two signatures by one key, so ours replaces any earlier one. */
    private byte[] signed(byte[] ours, NonZeroPoint publicKey) {
        ProtoWriter out = new ProtoWriter().bytes(1, bytes);
        for (byte[] earlier : signatures) {
            EcdsaSignature signature =
                    EcdsaSignature.fromCompact(Arrays.copyOf(earlier, 64)).orElseThrow();
            if (!Ecdsa.verify(publicKey, id, signature.withLowS())) {
                out.bytes(2, earlier);
            }
        }
        return out.bytes(2, ours).toBytes();
    }
}
