package dev.signmill.chains.internal.ethereum;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.chains.internal.json.Json;
import dev.signmill.chains.internal.json.Shape;
import dev.signmill.chains.internal.json.Values;
import dev.signmill.chains.internal.rlp.RlpReader;
import dev.signmill.chains.internal.rlp.RlpWriter;
import java.util.List;

/** One entry of an EIP-2930 access list. Each key has 32 bytes. */
public record Access(EthereumAddress address, List<byte[]> storageKeys) {
    private static final Shape SHAPE = new Shape("address", "storageKeys");

    /** An object, or the pair of address and keys that ethers also takes. */
    static Access read(Json json) {
        if (json instanceof Json.Arr pair && pair.items().size() == 2) {
            return read(new Json.Obj(
                    new String[] {"address", "storageKeys"}, pair.items().toArray(Json[]::new), 2));
        }
        Shape.Members members = SHAPE.read(json);
        return new Access(
                members.required("address", Fields::address),
                members.required("storageKeys", keys -> Values.list(keys, key -> Values.bytes(key, 32))));
    }

    static Access read(RlpReader list) {
        RlpReader entry = list.list();
        Access access = new Access(
                entry.field("address", Fields::address),
                entry.field("storageKeys", keys -> keys.list(key -> Values.ofLength(key.string(), 32))));
        entry.finish();
        return access;
    }

    void write(RlpWriter out) {
        int mark = out.size();
        out.string(address.toBytes())
                .list(storageKeys, (key, keys) -> keys.string(key))
                .closeList(mark);
    }
}
