package dev.signmill.chains.internal.bitcoin.signing;

import dev.signmill.chains.internal.bitcoin.script.Step;
import dev.signmill.chains.internal.bitcoin.transaction.ByteKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Our keys that may sign one input, found by whatever a script pushes for them. */
final class KeyRing {
    private final List<OwnKey> keys = new ArrayList<>(2);
    private final Map<ByteKey, OwnKey> byPush = new HashMap<>(8);

    KeyRing(List<OwnKey> found) {
        for (OwnKey key : found) {
            if (byPush.putIfAbsent(new ByteKey(key.encoded()), key) == null) {
                keys.add(key);
                byPush.put(new ByteKey(key.hash()), key);
                if (key.isCompressed()) {
                    byPush.put(new ByteKey(key.xOnly()), key);
                }
            }
        }
    }

    List<OwnKey> keys() {
        return keys;
    }

    /** Each key that the script pushes, once: x-only in tapscript, and otherwise whole or as its hash. */
    List<OwnKey> in(List<Step> script, boolean tapscript) {
        Map<ByteKey, OwnKey> found = new LinkedHashMap<>(4);
        for (Step step : script) {
            int size = step.data().length;
            OwnKey key = size > 0 && (size == 32) == tapscript ? byPush.get(new ByteKey(step.data())) : null;
            if (key != null) {
                found.put(new ByteKey(key.hash()), key);
            }
        }
        return List.copyOf(found.values());
    }
}
