package dev.signmill.chains.internal.ethereum;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.json.Integers;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Shape;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.refusal.Refusals;
import dev.signmill.chains.internal.rlp.RlpReader;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;

/** Reads a transaction from JSON-RPC's object or from its unsigned bytes. */
public final class TransactionReader {
    private static final Shape SHAPE = new Shape(
            "type",
            "chainId",
            "nonce",
            "from",
            "to",
            "create",
            "value",
            "data",
            "input",
            "gas",
            "gasLimit",
            "gasPrice",
            "maxFeePerGas",
            "maxPriorityFeePerGas",
            "accessList",
            "maxFeePerBlobGas",
            "blobVersionedHashes",
            "authorizationList");

    private static final String SIGNED_ALREADY =
            "is signed already, or has more fields than its type; give the unsigned serialization";

    private TransactionReader() {}

    /** An object, or a string with the hex of an unsigned transaction. */
    public static TransactionPayload read(Json json) {
        return TransactionPayload.of(Refusals.within(
                TransactionPayload.FIELD,
                json,
                value -> value instanceof Json.Str ? draft(Values.hex(value)) : draft(SHAPE.read(value))));
    }

    public static TransactionPayload read(byte[] unsigned) {
        return TransactionPayload.of(Refusals.within(TransactionPayload.FIELD, unsigned, TransactionReader::draft));
    }

    /** Of a signed transaction, which is held to the same rules. Its signature is not checked. */
    public static List<Effect> effectsOfSigned(byte[] signed) {
        return TransactionPayload.of(Refusals.within(TransactionPayload.FIELD, signed, TransactionReader::signedDraft))
                .effects();
    }

    /** Whether {@link #read} stopped at what may be a signature. */
    public static boolean isSignedAlready(BadPayloadException refusal) {
        return refusal.problem().equals(SIGNED_ALREADY);
    }

    private static Draft draft(Shape.Members members) {
        Draft draft = new Draft();
        draft.type = members.optional("type", TransactionType::read);
        draft.chainId = members.optional("chainId", Integers::quantity);
        draft.nonce = members.optional("nonce", Integers::quantity);
        draft.from = members.optional("from", Fields::address);
        String to = members.optional("to", Values::text);
        if (to != null && !to.isEmpty() && !to.equals("0x")) {
            draft.to = Refusals.within("to", to, EthereumAddress::parse);
        }
        draft.create = Objects.equals(members.optional("create", Values::bool), true);
        draft.value = members.optional("value", Integers::quantity);
        draft.data = members.either("data", "input", Values::bytes);
        draft.gas = members.either("gas", "gasLimit", Integers::quantity);
        draft.gasPrice = members.optional("gasPrice", Integers::quantity);
        draft.maxFeePerGas = members.optional("maxFeePerGas", Integers::quantity);
        draft.maxPriorityFeePerGas = members.optional("maxPriorityFeePerGas", Integers::quantity);
        draft.accessList = members.optional("accessList", list -> Values.list(list, Access::read));
        draft.maxFeePerBlobGas = members.optional("maxFeePerBlobGas", Integers::quantity);
        draft.blobVersionedHashes = members.optional("blobVersionedHashes", list -> Values.list(list, Values::bytes));
        draft.authorizationList =
                members.optional("authorizationList", list -> Values.list(list, SignedAuthorization::read));
        return draft;
    }

    private static Draft draft(byte[] unsigned) {
        TransactionPayload.checkSize(unsigned.length);
        TransactionType type = typeOf(unsigned);
        RlpReader fields = fieldsOf(unsigned, type);
        if (fields.nextIsList() && type == TransactionType.EIP4844) {
            throw Refusals.because(
                    "has its sidecar, which is not signed; give the transaction alone, and add the blobs afterwards");
        }
        Draft draft = beforeSignature(fields, type);
        if (type == TransactionType.LEGACY && fields.hasNext()) {
            // EIP-155 puts the chain id and two zeros where the signature will be.
            draft.chainId = fields.field("chainId", RlpReader::integer);
            BigInteger r = fields.integer();
            if (r.signum() != 0 || fields.integer().signum() != 0) {
                throw signedAlready();
            }
        }
        if (fields.hasNext()) {
            throw signedAlready();
        }
        return draft;
    }

    private static Draft signedDraft(byte[] signed) {
        TransactionType type = typeOf(signed);
        RlpReader outer = fieldsOf(signed, type);
        // As it is broadcast, a blob transaction is the first item beside its sidecar.
        RlpReader fields = outer.nextIsList() && type == TransactionType.EIP4844 ? outer.list() : outer;
        Draft draft = beforeSignature(fields, type);
        BigInteger v = fields.field("v", RlpReader::integer);
        if (fields.field("r", RlpReader::integer).signum() == 0
                || fields.field("s", RlpReader::integer).signum() == 0) {
            throw Refusals.because("has a signature of zeros; give a signed transaction");
        }
        fields.finish();
        if (type == TransactionType.LEGACY) {
            // Below 37, v names no chain.
            draft.chainId = v.subtract(BigInteger.valueOf(35)).shiftRight(1).max(BigInteger.ZERO);
        }
        draft.create = draft.to == null;
        return draft;
    }

    /** EIP-2718: a first byte below 0x80 is a type, and the legacy form has none. */
    private static TransactionType typeOf(byte[] bytes) {
        return bytes.length > 0 && bytes[0] > 0
                ? TransactionType.of(BigInteger.valueOf(bytes[0]))
                : TransactionType.LEGACY;
    }

    private static RlpReader fieldsOf(byte[] bytes, TransactionType type) {
        RlpReader whole = new RlpReader(bytes, type == TransactionType.LEGACY ? 0 : 1);
        RlpReader fields = whole.list();
        whole.finish();
        return fields;
    }

    private static Draft beforeSignature(RlpReader fields, TransactionType type) {
        Draft draft = new Draft();
        draft.type = type;
        if (type != TransactionType.LEGACY) {
            draft.chainId = fields.field("chainId", RlpReader::integer);
        }
        readCommonFields(fields, type, draft);
        if (type != TransactionType.LEGACY) {
            readLists(fields, type, draft);
        }
        return draft;
    }

    private static void readCommonFields(RlpReader fields, TransactionType type, Draft draft) {
        draft.nonce = fields.field("nonce", RlpReader::integer);
        if (type.hasGasPrice()) {
            draft.gasPrice = fields.field("gasPrice", RlpReader::integer);
        } else {
            draft.maxPriorityFeePerGas = fields.field("maxPriorityFeePerGas", RlpReader::integer);
            draft.maxFeePerGas = fields.field("maxFeePerGas", RlpReader::integer);
        }
        draft.gas = fields.field("gas", RlpReader::integer);
        byte[] to = fields.field("to", RlpReader::string);
        draft.to = to.length == 0 ? null : Refusals.within("to", to, EthereumAddress::fromBytes);
        draft.value = fields.field("value", RlpReader::integer);
        draft.data = fields.field("data", RlpReader::string);
    }

    private static void readLists(RlpReader fields, TransactionType type, Draft draft) {
        draft.accessList = fields.field("accessList", list -> list.list(Access::read));
        if (type == TransactionType.EIP4844) {
            draft.maxFeePerBlobGas = fields.field("maxFeePerBlobGas", RlpReader::integer);
            draft.blobVersionedHashes = fields.field("blobVersionedHashes", list -> list.list(RlpReader::string));
        } else if (type == TransactionType.EIP7702) {
            draft.authorizationList = fields.field("authorizationList", list -> list.list(SignedAuthorization::read));
        }
    }

    private static BadPayloadException signedAlready() {
        return Refusals.because(SIGNED_ALREADY);
    }
}
