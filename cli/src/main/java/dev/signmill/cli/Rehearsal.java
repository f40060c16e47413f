package dev.signmill.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * Run by the launcher, which notes the classes that it loads, for the class cache. It plays the usual commands on a
 * throwaway store in the current folder. Its status is the highest of theirs.
 */
final class Rehearsal {
    private static final String DIGEST = "01".repeat(32);

    private static final List<String> COMMANDS = List.of(
            "init",
            "key new hot",
            "key new tree --hd --json",
            "key list",
            "key show tree --path m/0",
            "sign --key hot --text hello --hash keccak256",
            "stream requests --summary",
            "stream --help");

    private Rehearsal() {}

    static int play(ToIntFunction<String[]> command) throws IOException {
        Files.writeString(Path.of("passphrase"), "guards nothing");
        Files.writeString(Path.of("requests"), """
                {"id":1,"op":"sign","key":"hot","digest":"%1$s"}
                {"id":"2","op":"sign","key":"hot","text":"hello","hash":"sha256","format":"der"}
                {"id":3,"op":"sign","key":"tree","path":"m/0h/1","scheme":"taproot","digest":"%1$s"}
                {"id":4,"op":"verify","key":"hot","digest":"%1$s","signature":"%1$s%1$s"}
                {"id":5,"op":"verify","scheme":"schnorr","publicKey":"%2$s","digest":"%1$s","signature":"%1$s%1$s"}
                """.formatted(DIGEST, "00".repeat(31) + "01"));
        int status = command.applyAsInt(new String[] {"--help"});
        for (String line : COMMANDS) {
            List<String> words = new ArrayList<>(List.of(line.split(" ")));
            words.addAll(List.of("--store", "store", "--passphrase-file", "passphrase"));
            status = Math.max(status, command.applyAsInt(words.toArray(String[]::new)));
        }
        return Math.max(status, command.applyAsInt(new String[] {"info"}));
    }
}
