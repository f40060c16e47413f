package dev.signmill.chains.internal.tron;

import dev.signmill.chains.Asset;
import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.addresses.TronAddress;
import dev.signmill.chains.internal.abi.CallData;
import dev.signmill.chains.internal.protobuf.ProtoReader;
import dev.signmill.chains.internal.refusal.Refusals;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * What the message {@code Transaction.raw} says.
 *
 * @param fee {@code fee_limit}, and the bandwidth of call data past {@link #UNCOUNTED_BYTES}
 */
record RawData(TronAddress owner, Effect action, long expirationMillis, BigInteger fee) {
    private static final long TRANSFER = 1;
    private static final long TRIGGER_SMART_CONTRACT = 31;
    private static final long WITNESS_PERMISSION = 1;
    private static final byte ADDRESS_PREFIX = 0x41;

    /** The network's price of bandwidth, which {@code fee_limit} does not bound. */
    private static final long SUN_PER_BYTE = 1_000;

    /** Of a memo, and of call data: what the fee leaves out stays small. */
    private static final int UNCOUNTED_BYTES = 1_024;

    private record Contract(TronAddress owner, Effect action, int dataSize) {}

    static RawData read(ProtoReader raw) {
        skipShort(raw, 1, "ref_block_bytes", 2);
        raw.integer(3, "ref_block_num");
        skipShort(raw, 4, "ref_block_hash", 8);
        long expiration = raw.integer(8, "expiration");
        refuseUnused(raw, 9, "auths");
        skipShort(raw, 10, "data", UNCOUNTED_BYTES);
        if (!raw.has(11)) {
            throw new BadPayloadException(
                    "contract",
                    "is missing, or follows a field that is unknown, repeated or out of order; give the bytes of raw_data, not of the whole transaction");
        }
        Contract contract = raw.message(11, "contract", RawData::contract);
        if (raw.has(11)) {
            throw new BadPayloadException("contract", "is given more than once; make a transaction for each");
        }
        refuseUnused(raw, 12, "scripts");
        raw.integer(14, "timestamp");
        BigInteger energy = BigInteger.valueOf(raw.integer(18, "fee_limit"));
        BigInteger bandwidth = BigInteger.valueOf(SUN_PER_BYTE * Math.max(0, contract.dataSize - UNCOUNTED_BYTES));
        return new RawData(contract.owner, contract.action, expiration, energy.add(bandwidth));
    }

    private static Contract contract(ProtoReader contract) {
        long type = contract.integer(1, "type");
        if (type != TRANSFER && type != TRIGGER_SMART_CONTRACT) {
            throw new BadPayloadException(
                    "type",
                    "is " + type
                            + ", whose effects are not understood; only TransferContract (1) and TriggerSmartContract (31) are signed");
        }
        Contract read = contract.message(2, "parameter", any -> parameter(any, type == TRANSFER));
        refuseUnused(contract, 3, "provider");
        refuseUnused(contract, 4, "ContractName");
        long permission = contract.integer(5, "Permission_id");
        if (permission == WITNESS_PERMISSION || permission > Integer.MAX_VALUE) {
            throw new BadPayloadException(
                    "Permission_id",
                    "cannot sign transactions; use 0 for the owner, or an active permission from 2 up");
        }
        return read;
    }

    private static Contract parameter(ProtoReader any, boolean transfer) {
        String url = "type.googleapis.com/protocol." + (transfer ? "TransferContract" : "TriggerSmartContract");
        if (!Arrays.equals(any.bytes(1, "type_url"), url.getBytes(StandardCharsets.US_ASCII))) {
            throw new BadPayloadException("type_url", "does not agree with the contract's type; give " + url);
        }
        return any.message(2, "value", transfer ? RawData::transfer : RawData::trigger);
    }

    private static Contract transfer(ProtoReader value) {
        TronAddress owner = address(value, 1, "owner_address");
        TronAddress to = address(value, 2, "to_address");
        BigInteger amount = BigInteger.valueOf(value.integer(3, "amount"));
        return new Contract(owner, new Effect.Transfer(Asset.TRX, to, amount), 0);
    }

    private static Contract trigger(ProtoReader value) {
        TronAddress owner = address(value, 1, "owner_address");
        TronAddress contract = address(value, 2, "contract_address");
        refuseFunds(value, 3, "call_value");
        byte[] data = value.bytes(4, "data");
        refuseFunds(value, 5, "call_token_value");
        refuseFunds(value, 6, "token_id");
        Effect action = CallData.effect(Asset.TRX, contract, data, BigInteger.ZERO, ADDRESS_PREFIX, RawData::recipient);
        return new Contract(owner, action, data.length);
    }

    private static TronAddress recipient(byte[] account) {
        return TronAddress.fromBytes(ByteBuffer.allocate(1 + account.length)
                .put(ADDRESS_PREFIX)
                .put(account)
                .array());
    }

    private static TronAddress address(ProtoReader message, int number, String name) {
        return Refusals.within(name, message.bytes(number, name), TronAddress::fromBytes);
    }

    private static void skipShort(ProtoReader message, int number, String name, int longest) {
        int length = message.bytes(number, name).length;
        if (length > longest) {
            throw new BadPayloadException(
                    name,
                    "has " + length + " bytes, which cost bandwidth beyond the fee_limit; give at most " + longest);
        }
    }

    private static void refuseFunds(ProtoReader message, int number, String name) {
        if (message.integer(number, name) != 0) {
            throw new BadPayloadException(name, "would send TRX or a TRC-10 token along with the call; make it zero");
        }
    }

    private static void refuseUnused(ProtoReader message, int number, String name) {
        if (message.has(number)) {
            throw new BadPayloadException(name, "has no meaning that can be judged; leave it out, as wallets do");
        }
    }
}
