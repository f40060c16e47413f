package dev.signmill.pipeline;

import static dev.signmill.pipeline.internal.encode.JsonBytes.literal;

import dev.signmill.chains.internal.signing.Answer;
import dev.signmill.crypto.Verdict;
import dev.signmill.pipeline.internal.decode.Fields;
import dev.signmill.pipeline.internal.decode.WireId;
import dev.signmill.pipeline.internal.encode.JsonBytes;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** The fields of an answer. */
final class ResultJson {
    /** Room for a signature with a usual id. */
    static final int USUAL_BYTES = 208;

    private static final byte[] ID = literal("\"id\":");
    private static final byte[] SIGNATURE = literal("\"signature\":");
    private static final byte[] RECOVERY_ID = literal(",\"recoveryId\":");
    private static final byte[] SIGNED_TRANSACTION = literal("\"signedTransaction\":");
    private static final byte[] TRANSACTION_ID = literal("\"transactionId\":");
    private static final byte[] FROM = literal("\"from\":");
    private static final byte[] PSBT = literal("\"psbt\":");
    private static final byte[] VALID = literal("\"valid\":true");
    private static final byte[] INVALID = literal("\"valid\":false");
    private static final byte[] PUBLIC_KEY = literal("\"publicKey\":");

    private ResultJson() {}

    /** Room for an answer that is like this one; a transfer of ether or of a token fits. */
    static int usualBytes(Result result) {
        return result instanceof Result.Signed signed && signed.chain != null ? 720 : USUAL_BYTES;
    }

    static JsonBytes write(Result result, JsonBytes json) {
        writeId(result, json.raw('{'));
        writeOutcome(result, json);
        return json.raw('}');
    }

    /** As the answer has it, with long text cut; empty if there is none. */
    static String idOf(Request request) {
        Object id = request.id();
        if (id == null || id instanceof WireId || id instanceof Integer || id instanceof Long) {
            return id == null ? "" : id.toString();
        }
        String text = id.toString();
        JsonBytes json = new JsonBytes(64).quoted(text.substring(0, Math.min(text.length(), Fields.MAX_ID_CHARS)));
        return new String(json.array(), 0, json.length(), StandardCharsets.UTF_8);
    }

    private static void writeId(Result result, JsonBytes json) {
        Object id = result.id();
        if (id instanceof WireId sent) {
            if (!sent.json().isEmpty()) {
                json.raw(ID).raw(sent.json()).raw(',');
            }
            if (sent.line() > 0 && result instanceof Result.Failed) {
                json.raw("\"line\":").raw(Long.toString(sent.line())).raw(',');
            }
        } else if (id instanceof Integer || id instanceof Long) {
            json.raw(ID).raw(id.toString()).raw(',');
        } else if (id != null) {
            json.raw(ID).quoted(id.toString()).raw(',');
        }
    }

    private static void writeSigned(Result.Signed signed, JsonBytes json) {
        Answer chain = signed.chain;
        if (chain != null) {
            writeIfAny(SIGNED_TRANSACTION, chain.signedTransaction(), json);
            writeIfAny(TRANSACTION_ID, chain.transactionId(), json);
            writeIfAny(FROM, chain.from(), json);
            Answer.Psbt psbt = chain.psbt();
            if (psbt != null) {
                writeIfAny(PSBT, psbt.encoded(), json);
                json.raw("\"signedInputs\":").raw(psbt.signedInputs().toString().replace(" ", ""));
                json.raw(",\"complete\":" + psbt.complete());
                return;
            }
        }
        if (signed.request() instanceof SignRequest request && request.isForBitcoinWallets()) {
            json.raw(SIGNATURE).quotedAscii(Base64.getEncoder().encodeToString(signed.signature()));
        } else {
            json.raw(SIGNATURE).hex(signed.signature());
        }
        if (signed.recoveryId().isPresent()) {
            json.raw(RECOVERY_ID).raw((char) ('0' + signed.recoveryId().getAsInt()));
        }
    }

    private static void writeIfAny(byte[] name, @Nullable String encoded, JsonBytes json) {
        if (encoded != null) {
            json.raw(name).quotedAscii(encoded).raw(',');
        }
    }

    private static void writeOutcome(Result result, JsonBytes json) {
        if (result instanceof Result.Signed signed) {
            writeSigned(signed, json);
        } else if (result instanceof Result.Verified verified) {
            json.raw(verified.isValid() ? VALID : INVALID);
            if (verified.verdict() == Verdict.HIGH_S) {
                json.raw(",\"reason\":\"high_s\"");
            }
        } else if (result instanceof Result.Recovered recovered) {
            json.raw(PUBLIC_KEY).hex(recovered.publicKey().toBytes());
        } else if (result instanceof Result.Failed failed) {
            json.raw("\"error\":{\"code\":").quoted(failed.code().toString());
            json.raw(",\"message\":").quoted(failed.message()).raw('}');
        }
    }
}
