package dev.signmill.pipeline.internal.decode;

/**
 * The id of a decoded request. It prints as its JSON.
 *
 * @param json the id's own characters, never parsed and so never changed; empty if there was none
 * @param line where the request stood, from 1; 0 if it came alone
 */
public record WireId(String json, long line) {
    @Override
    public String toString() {
        return json;
    }
}
