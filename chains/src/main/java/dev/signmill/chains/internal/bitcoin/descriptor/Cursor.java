package dev.signmill.chains.internal.bitcoin.descriptor;

/** A place in a descriptor's text. Its refusals give the place and never the text, which might hold a secret. */
final class Cursor {
    private final String text;
    private int at;
    private int tokenStart;

    Cursor(String text) {
        this.text = text;
    }

    /** Takes these characters if they come next. */
    boolean takes(String expected) {
        boolean found = text.startsWith(expected, at);
        at += found ? expected.length() : 0;
        return found;
    }

    void expect(String expected) {
        if (!takes(expected)) {
            throw refuseHere("should have \"" + expected + "\"; copy it again from the wallet");
        }
    }

    void expectEnd() {
        if (at < text.length()) {
            throw refuseHere("goes on after its end; give one descriptor");
        }
    }

    /** Letters, digits and underscores; perhaps none. */
    String word() {
        tokenStart = at;
        while (at < text.length() && (Character.isLetterOrDigit(text.charAt(at)) || text.charAt(at) == '_')) {
            at++;
        }
        return text.substring(tokenStart, at);
    }

    /** From 0 to 2^31 − 1. */
    int number() {
        tokenStart = at;
        long value = 0;
        while (at < text.length() && Character.isDigit(text.charAt(at)) && value <= Integer.MAX_VALUE) {
            value = 10 * value + Character.digit(text.charAt(at++), 10);
        }
        if (at == tokenStart || value > Integer.MAX_VALUE) {
            throw refuse("should have a number from 0 to " + Integer.MAX_VALUE);
        }
        return (int) value;
    }

    /** About the last word or number. */
    IllegalArgumentException refuse(String problem) {
        return new IllegalArgumentException("the descriptor, at character " + (tokenStart + 1) + ", " + problem);
    }

    IllegalArgumentException refuseHere(String problem) {
        tokenStart = at;
        return refuse(problem);
    }
}
