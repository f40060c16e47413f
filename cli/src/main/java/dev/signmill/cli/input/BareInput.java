package dev.signmill.cli.input;

import dev.signmill.chains.BadPayloadException;
import dev.signmill.chains.Effect;
import dev.signmill.chains.Signable;
import dev.signmill.chains.addresses.BitcoinAddress;
import dev.signmill.chains.bitcoin.Psbt;
import dev.signmill.chains.ethereum.EthereumTransaction;
import dev.signmill.chains.internal.bitcoin.psbt.Limits;
import dev.signmill.chains.internal.bitcoin.psbt.PsbtEncoding;
import dev.signmill.chains.internal.bitcoin.spending.Payments;
import dev.signmill.chains.internal.ethereum.TransactionReader;
import dev.signmill.chains.internal.tron.TronPayload;
import dev.signmill.chains.tron.TronTransaction;
import dev.signmill.cli.terminal.Failure;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells what a file holds that has a transaction, typed data or an authorization with no request around it. */
public final class BareInput {
    /** The largest PSBT, as text. */
    public static final int MAX_BYTES = Limits.TEXT;

    public static final String FORMS = "a PSBT, an unsigned Ethereum or TRON transaction in JSON or hex, typed data"
            + " or an EIP-7702 authorization";

    private static final int DIGEST_BYTES = 32;
    private static final Pattern BLANKS = Pattern.compile("\\s+");

    /** Its effects can be read, but it is signed already, or lacks what signing needs. */
    public record Unsignable(List<Effect> effects, String reason) implements Signable {}

    /** @param usualStart picks whose complaint is shown, and never what is accepted */
    private record HexForm(String name, String usualStart, Function<String, Signable> reader) {}

    private static final String SIGNED = "the transaction is signed already; broadcast it, or give its unsigned form";

    private static final List<HexForm> HEX_FORMS = List.of(
            new HexForm("an Ethereum transaction", "0[1-4][c-f]|[c-f]", BareInput::ethereum),
            new HexForm("a TRON transaction", "0a", TronTransaction::fromHex),
            new HexForm("a signed TRON transaction", "0a(?!02)", toRead(TronPayload::effectsOfSigned, SIGNED)),
            new HexForm(
                    "a raw Bitcoin transaction",
                    "0[1-3]000000",
                    toRead(
                            new Payments(BitcoinAddress::fromScript)::ofRawTransaction,
                            "a raw Bitcoin transaction lacks the amounts that it spends; have your wallet export a PSBT")));

    private BareInput() {}

    /** What can be signed, or a refusal. */
    public static Signable toSign(Path file) {
        Signable content = detect(SmallFile.head(file, MAX_BYTES + 1))
                .orElseThrow(() -> Failure.refused("the input is not " + FORMS
                        + "; give requests to 'signmill stream', and a message to --file with --hash"));
        if (content instanceof Unsignable unsignable) {
            throw Failure.refused(unsignable.reason);
        }
        return content;
    }

    /**
     * Empty for requests, and for what resembles nothing.
     *
     * @param file all of it, or more than {@link #MAX_BYTES} of its start
     * @throws BadPayloadException if it is damaged, or could be two things
     */
    public static Optional<Signable> detect(byte[] file) {
        if (PsbtEncoding.isPsbt(file)) {
            return Optional.of(Psbt.parse(file));
        }
        String text = new String(file, SmallFile.markedCharset(file).orElse(StandardCharsets.UTF_8));
        text = text.substring(text.startsWith("\uFEFF") ? 1 : 0).strip();
        Optional<Function<String, Signable>> reader =
                text.startsWith("{") ? BareJson.readerOf(text, file) : readerOfWord(word(text));
        if (reader.isPresent() && file.length > MAX_BYTES) {
            throw new BadPayloadException("", "the input is over " + MAX_BYTES + " bytes; give one transaction");
        }
        String content = text.startsWith("{") ? text : word(text);
        return reader.map(read -> read.apply(content));
    }

    /** Without the quotes that jq leaves, and the breaks of a wrapped line. */
    private static String word(String text) {
        boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
        String joined = BLANKS.matcher(quoted ? text.substring(1, text.length() - 1) : text)
                .replaceAll("");
        return joined.substring(joined.regionMatches(true, 0, "0x", 0, 2) ? 2 : 0);
    }

    private static Optional<Function<String, Signable>> readerOfWord(String word) {
        if (PsbtEncoding.isPsbt(word.getBytes(StandardCharsets.UTF_8))) {
            return Optional.of(Psbt::parse);
        }
        return !word.isEmpty() && word.chars().allMatch(HexFormat::isHexDigit)
                ? Optional.of(BareInput::fromHex)
                : Optional.empty();
    }

    /** Every reader is asked, since a Bitcoin transaction may begin with any four bytes. */
    private static Signable fromHex(String hex) {
        if (hex.length() % 2 != 0) {
            throw new BadPayloadException("", "the input has an odd number of hex digits; look for a cut");
        }
        List<Signable> readings = new ArrayList<>();
        List<String> names = new ArrayList<>();
        BadPayloadException complaint = null;
        for (HexForm form : HEX_FORMS) {
            try {
                readings.add(form.reader.apply(hex));
                names.add(form.name);
            } catch (BadPayloadException e) {
                if (Pattern.compile("(?i)" + form.usualStart).matcher(hex).lookingAt()) {
                    complaint = e;
                }
            }
        }
        if (readings.isEmpty()) {
            throw unread(complaint, hex.length() == 2 * DIGEST_BYTES);
        }
        if (readings.size() > 1) {
            throw ambiguous(names);
        }
        return readings.get(0);
    }

    /** A digest may begin as a transaction does, and a transaction may be as short as a digest: then both mends show. */
    private static BadPayloadException unread(@Nullable BadPayloadException complaint, boolean mayBeDigest) {
        if (complaint == null) {
            return new BadPayloadException(
                    "",
                    mayBeDigest
                            ? "32 bytes are no transaction, and say nothing of one; to sign a digest, use --digest"
                            : "the hex is no transaction of Ethereum, Bitcoin or TRON; look for a cut");
        }
        return mayBeDigest
                ? new BadPayloadException(
                        complaint.path(),
                        complaint.problem() + ". If these 32 bytes are a digest, sign it with --digest")
                : complaint;
    }

    static BadPayloadException ambiguous(List<String> names) {
        return new BadPayloadException(
                "", "the input could be " + String.join(" or ", names) + "; say which by putting it in a request");
    }

    private static Signable ethereum(String hex) {
        try {
            return EthereumTransaction.fromHex(hex);
        } catch (BadPayloadException unsigned) {
            try {
                return toRead(TransactionReader::effectsOfSigned, SIGNED).apply(hex);
            } catch (BadPayloadException signed) {
                throw TransactionReader.isSignedAlready(unsigned) ? signed : unsigned;
            }
        }
    }

    private static Function<String, Signable> toRead(Function<byte[], List<Effect>> reader, String whyNotSigned) {
        return hex -> new Unsignable(reader.apply(HexFormat.of().parseHex(hex)), whyNotSigned);
    }
}
