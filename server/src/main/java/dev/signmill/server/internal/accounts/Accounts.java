package dev.signmill.server.internal.accounts;

import dev.signmill.chains.addresses.EthereumAddress;
import dev.signmill.crypto.NonZeroPoint;
import dev.signmill.keystore.KeyInfo;
import dev.signmill.keystore.KeyLease;
import dev.signmill.keystore.KeyRef;
import dev.signmill.keystore.KeyStore;
import dev.signmill.keystore.Scheme;
import dev.signmill.pipeline.ErrorCode;
import dev.signmill.server.internal.callers.Caller;
import dev.signmill.server.internal.limits.Limits;
import dev.signmill.server.internal.reply.Refused;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Finds a key that a caller may see, by what Ethereum's clients know of it. No method blocks. */
public final class Accounts {
    private static final int MAX_RECENT = 65_536;
    private static final int PAGE = 1_000;
    private static final Duration POLL = Duration.ofMillis(10);

    private record Asked(String caller, Object identifier) {}

    private record Page(List<KeyInfo> keys, String items) {}

    private final KeyStore store;
    private final AddressIndex index;
    private final Limits limits;

    /** Saves an errand for each signature. It is emptied when full. */
    private final Map<Asked, KeyInfo> recent = new ConcurrentHashMap<>();

    public Accounts(KeyStore store, AddressIndex index, Limits limits) {
        this.store = store;
        this.index = index;
        this.limits = limits;
    }

    /** What {@code use} makes of the key's name. Empty if there is no such key. */
    public <T> Mono<T> withPublicKey(Caller caller, NonZeroPoint publicKey, Function<String, Mono<T>> use) {
        return recall(
                        caller,
                        publicKey,
                        () -> caller.errand(() -> best(caller, store.find(publicKey).stream()))
                                .flatMap(Mono::justOrEmpty))
                .flatMap(key -> using(caller, key, use));
    }

    /** As {@link #withPublicKey}. That there is no such key is certain only once the index is complete. */
    public <T> Mono<T> withAddress(Caller caller, EthereumAddress address, Function<String, Mono<T>> use) {
        return recall(
                        caller,
                        address,
                        () -> lookUp(caller, address)
                                .switchIfEmpty(
                                        caller.errand(index::catchUp).flatMap(scan -> await(caller, address, scan))))
                .flatMap(key -> using(caller, key, use));
    }

    /** If the name passes to another key meanwhile, the result may be that key's, and is dropped. */
    private <T> Mono<T> using(Caller caller, KeyInfo key, Function<String, Mono<T>> use) {
        return use.apply(key.name())
                .flatMap(result -> isUnchanged(key)
                        ? Mono.just(result)
                        : caller.errand(() -> store.find(key.name())
                                        .filter(now -> Arrays.equals(now.publicKeyBytes(), key.publicKeyBytes()))
                                        .map(same -> result))
                                .flatMap(Mono::justOrEmpty));
    }

    private Mono<KeyInfo> lookUp(Caller caller, EthereumAddress address) {
        return caller.errand(() -> best(
                        caller,
                        index.candidates(address).stream()
                                .filter(caller::sees)
                                .flatMap(name -> store.find(name).stream())
                                .filter(key ->
                                        EthereumAddress.of(key.publicKey()).equals(address))))
                .flatMap(Mono::justOrEmpty);
    }

    private Mono<KeyInfo> await(Caller caller, EthereumAddress address, CompletableFuture<Void> scan) {
        Mono<Optional<KeyInfo>> attempt = Mono.defer(() -> {
            // Before the look, so that a miss after the scan's end is final.
            boolean isFinal = scan.isDone();
            Mono<Optional<KeyInfo>> found = lookUp(caller, address).map(Optional::of);
            return isFinal ? found.switchIfEmpty(Mono.fromSupplier(() -> absent(scan))) : found;
        });
        return attempt.repeatWhenEmpty(misses -> misses.delayElements(POLL))
                .timeout(
                        limits.indexing,
                        Mono.error(() -> new Refused(
                                ErrorCode.OVERLOADED, "the index of addresses is not complete yet; try again")))
                .flatMap(Mono::justOrEmpty);
    }

    private static Optional<KeyInfo> absent(CompletableFuture<Void> scan) {
        try {
            scan.join();
            return Optional.empty();
        } catch (CompletionException e) {
            throw Refused.from(e.getCause() == null ? e : e.getCause());
        }
    }

    /** One secret may have several names. If none of them can sign, the pipeline says why of the first. */
    private static Optional<KeyInfo> best(Caller caller, Stream<KeyInfo> keys) {
        return keys.filter(key -> caller.sees(key.name()))
                .min(Comparator.comparing((KeyInfo key) -> !signs(key)).thenComparing(KeyInfo::name));
    }

    private static boolean signs(KeyInfo key) {
        return key.isEnabled() && key.policy().schemes().contains(Scheme.ECDSA);
    }

    private Mono<KeyInfo> recall(Caller caller, Object identifier, Supplier<Mono<KeyInfo>> search) {
        Asked asked = new Asked(caller.name(), identifier);
        KeyInfo known = recent.get(asked);
        if (known != null && signs(known) && caller.sees(known.name()) && isUnchanged(known)) {
            return Mono.just(known);
        }
        return search.get().doOnNext(found -> {
            if (recent.size() >= MAX_RECENT) {
                recent.clear();
            }
            recent.put(asked, found);
        });
    }

    /** A name can pass to another key. */
    private boolean isUnchanged(KeyInfo known) {
        try (KeyLease lease = store.leaseIfCached(KeyRef.of(known.name())).orElse(null)) {
            return lease != null && lease.info().equals(known);
        }
    }

    /** A JSON array of ASCII strings, one for each key that the caller sees and that can sign, made as it is read. */
    public Flux<byte[]> listed(Caller caller, Function<NonZeroPoint, String> form) {
        return page(caller, "", form)
                .expand(page -> page.keys().size() < PAGE
                        ? Mono.empty()
                        : page(caller, page.keys().get(PAGE - 1).name(), form))
                .map(Page::items)
                .filter(items -> !items.isEmpty())
                .index((number, items) -> number == 0 ? items : "," + items)
                .startWith("[")
                .concatWithValues("]")
                .map(text -> text.getBytes(StandardCharsets.US_ASCII));
    }

    private Mono<Page> page(Caller caller, String after, Function<NonZeroPoint, String> form) {
        return caller.errand(() -> {
            List<KeyInfo> keys = store.list("", after).limit(PAGE).toList();
            return new Page(
                    keys,
                    keys.stream()
                            .filter(key -> signs(key) && caller.sees(key.name()))
                            .map(key -> "\"" + form.apply(key.publicKey()) + "\"")
                            .collect(Collectors.joining(",")));
        });
    }
}
