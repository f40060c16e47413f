package dev.signmill.policy.internal.tree;

import java.util.Base64;

/**
 * What a C2SP checkpoint says.
 *
 * @param root in base64
 */
public record Checkpoint(long size, String root) {
    public static Checkpoint of(Tree tree) {
        return new Checkpoint(tree.size(), Base64.getEncoder().encodeToString(tree.root()));
    }

    /** The text that is signed. */
    String body(String origin) {
        return origin + "\n" + size + "\n" + root + "\n";
    }
}
