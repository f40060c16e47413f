package dev.signmill.keystore.internal.writing;

import dev.signmill.crypto.Engine;
import dev.signmill.crypto.SigningKey;
import dev.signmill.keystore.ExtendedKey;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyKind;
import dev.signmill.keystore.KeyPolicy;
import dev.signmill.keystore.internal.records.Keyring;
import dev.signmill.keystore.internal.records.Rows;
import dev.signmill.keystore.internal.records.Rows.Row;
import dev.signmill.keystore.internal.records.StoredKey;
import dev.signmill.keystore.internal.sealing.Secrets;
import dev.signmill.keystore.internal.values.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes keys, and the rows that hold them. */
final class NewKeys {
    private NewKeys() {}

    record Fresh(SigningKey key, @Nullable ExtendedKey hd) {
        static Fresh of(KeyKind kind) {
            if (kind != KeyKind.HD) {
                return new Fresh(SigningKey.random(Secrets.RANDOM), null);
            }
            byte[] seed = Secrets.randomBytes(64);
            ExtendedKey master = ExtendedKey.fromSeed(seed);
            Secrets.wipe(seed);
            return new Fresh(master.key(), master);
        }

        void wipe() {
            key.wipe();
            if (hd != null) {
                hd.wipe();
            }
        }
    }

    record Sealed(KeyInfo info, List<Row> rows) {}

    static List<Sealed> sealGroup(String prefix, int first, int size, KeyKind kind, KeyPolicy policy, Keyring keys) {
        int batch = Engine.batchSize();
        return IntStream.range(0, (size + batch - 1) / batch)
                .parallel()
                .mapToObj(part -> IntStream.range(part * batch, Math.min(size, (part + 1) * batch))
                        .mapToObj(i -> prefix + (first + i))
                        .toList())
                .flatMap(names -> sealFresh(names, kind, policy, keys).stream())
                .toList();
    }

    private static List<Sealed> sealFresh(List<String> names, KeyKind kind, KeyPolicy policy, Keyring keys) {
        List<Fresh> fresh = names.stream().map(name -> Fresh.of(kind)).toList();
        try {
            var publicKeys = Engine.shared()
                    .run(fresh.stream()
                            .map(each -> each.key().derivingPublicKey())
                            .toList());
            List<Sealed> sealed = new ArrayList<>(names.size());
            for (int i = 0; i < names.size(); i++) {
                KeyInfo info =
                        Values.ACCESS.keyInfo(names.get(i), publicKeys.get(i).toBytes(), kind, policy, true);
                sealed.add(new Sealed(
                        info,
                        rowsOf(
                                new StoredKey(
                                        info, fresh.get(i).key(), fresh.get(i).hd()),
                                keys)));
            }
            return sealed;
        } finally {
            fresh.forEach(Fresh::wipe);
        }
    }

    static List<Row> rowsOf(StoredKey key, Keyring keys) {
        return List.of(
                new Row(Rows.ofKey(key.info().name()), key.seal(keys)), new Row(Rows.ofIndex(key.info()), Rows.EMPTY));
    }
}
