package dev.signmill.cli.options;

import dev.signmill.cli.input.SecretInput;
import dev.signmill.cli.input.SmallFile;
import dev.signmill.cli.terminal.Failure;
import dev.signmill.cli.terminal.Terminal;
import dev.signmill.keystore.KeyWrapper;
import dev.signmill.keystore.Passphrase;
import dev.signmill.keystore.Pkcs11Wrapper;
import dev.signmill.keystore.StoreException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A passphrase or a token's key, as options and variables name it. It is fetched once, and so is a failure: a wrong PIN
 * that was tried again would lock the token. The PIN has sources of its own, so that no passphrase is ever tried as one.
 */
final class WrapperChoice implements AutoCloseable {
    private static final String DEFAULT_LABEL = "signmill";
    private static final int MAX_CONFIGURATION_BYTES = 64 << 10;

    /** The two options that may give one secret. */
    record Source(@Nullable Path file, @Nullable String command) {
        boolean isGiven() {
            return file != null || command != null;
        }
    }

    record TokenOptions(
            @Nullable Path configuration, @Nullable String label, Source pin) {
        boolean isGiven() {
            return configuration != null || label != null || pin.isGiven();
        }
    }

    /** What follows the dashes in each option's name, and SIGNMILL_ in each variable's. */
    private final String prefix;

    private volatile @Nullable KeyWrapper wrapper;
    private @Nullable RuntimeException failure;

    WrapperChoice(String prefix) {
        this.prefix = prefix;
    }

    synchronized KeyWrapper get(Source passphrase, TokenOptions token, boolean isNew) {
        if (failure != null) {
            throw failure;
        }
        try {
            KeyWrapper known = wrapper;
            KeyWrapper chosen = known == null ? choose(passphrase, token, isNew) : known;
            wrapper = chosen;
            return chosen;
        } catch (RuntimeException e) {
            failure = e;
            throw e;
        }
    }

    /** Options come before variables, and among the variables a token comes first. */
    private KeyWrapper choose(Source passphrase, TokenOptions token, boolean isNew) {
        if (passphrase.isGiven() && token.isGiven()) {
            throw Failure.usage("give the options of a passphrase or those of " + option("pkcs11") + ", not both");
        }
        String named = setting("pkcs11", "");
        Path configuration = token.configuration == null && !named.isEmpty() ? Path.of(named) : token.configuration;
        if (configuration != null && !passphrase.isGiven()) {
            return logIn(configuration, token, isNew);
        }
        if (token.isGiven()) {
            throw Failure.usage("no token is named; give " + option("pkcs11") + " F, or set " + variable("pkcs11"));
        }
        return SecretInput.toPassphrase(
                secret(passphrase, "passphrase", isNew ? "New passphrase" : "Passphrase", isNew));
    }

    private KeyWrapper logIn(Path file, TokenOptions token, boolean isNew) {
        byte[] bytes = SmallFile.read(file, MAX_CONFIGURATION_BYTES, ", which is no PKCS #11 configuration");
        String configuration = new String(bytes, SmallFile.markedCharset(bytes).orElse(StandardCharsets.UTF_8))
                .replaceFirst("^\uFEFF", "");
        String label = Objects.requireNonNullElse(token.label, setting("pkcs11-key", DEFAULT_LABEL));
        char[] pin = SecretInput.toCharacters(secret(token.pin, "pkcs11-pin", "PIN of " + file, false), "PIN");
        try {
            return isNew ? createOrOpen(configuration, label, pin) : Pkcs11Wrapper.open(configuration, label, pin);
        } finally {
            Arrays.fill(pin, '\0');
        }
    }

    private static KeyWrapper createOrOpen(String configuration, String label, char[] pin) {
        try {
            KeyWrapper created = Pkcs11Wrapper.create(configuration, label, pin);
            Terminal.say("Made the key '" + label + "' in the token. It cannot be taken out of it.");
            return created;
        } catch (StoreException e) {
            if (e.reason() != StoreException.Reason.ALREADY_EXISTS) {
                throw e;
            }
            return Pkcs11Wrapper.open(configuration, label, pin);
        }
    }

    private byte[] secret(Source source, String name, String prompt, boolean isNew) {
        String fileOption = option(name + "-file");
        String commandOption = option(name + "-command");
        if (source.command == null) {
            String what = prefix.replace('-', ' ') + (name.equals("passphrase") ? name : "PIN");
            return SecretInput.read(source.file, variable(name), prompt, isNew)
                    .orElseThrow(() -> Failure.usage("no " + what + " is given, and none was typed at a terminal; give "
                            + fileOption + " F or " + commandOption + " CMD, or set " + variable(name)));
        }
        if (source.file != null) {
            throw Failure.usage("give " + fileOption + " or " + commandOption + ", not both");
        }
        return SecretInput.fromCommand(commandOption, source.command, isNew);
    }

    private String option(String name) {
        return "--" + prefix + name;
    }

    private String variable(String name) {
        return "SIGNMILL_" + (prefix + name).replace('-', '_').toUpperCase(Locale.ROOT);
    }

    private String setting(String name, String otherwise) {
        String value = System.getenv().getOrDefault(variable(name), "");
        return value.isEmpty() ? otherwise : value;
    }

    /** Wipes the passphrase. It does not wait for a prompt or a command that is under way. */
    @Override
    public void close() {
        if (wrapper instanceof Passphrase passphrase) {
            passphrase.close();
        }
    }
}
