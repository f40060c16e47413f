package dev.signmill.benchmarks.command;

import dev.signmill.benchmarks.measuring.Quantiles;
import dev.signmill.benchmarks.measuring.Workload;
import dev.signmill.benchmarks.process.Scratch;
import java.util.Arrays;

/** The store at ten keys, a million and more, through the command, timed from outside, in a 256 MiB heap. */
public final class StoreScale {
    private static final String HEAP = "-Xmx256m";

    private StoreScale() {}

    public static void run(int largest) throws Exception {
        System.out.printf(
                "| Keys | Create, s | Open and sign once, s | List, s | Delete one, s | Peak resident, MiB |%n");
        System.out.printf("| --- | --- | --- | --- | --- | --- |%n");
        for (int keys : Arrays.stream(new int[] {10, 1_000_000, largest})
                .filter(count -> count <= largest)
                .distinct()
                .toArray()) {
            try (Scratch scratch = new Scratch()) {
                scratch.signmill(HEAP, "init");
                Scratch.Usage create = scratch.signmill(HEAP, "key", "new", "key", "--count", keys);
                double[] signing = new double[5];
                for (int i = 0; i < signing.length; i++) {
                    signing[i] = scratch.signmill(
                                    HEAP, "sign", "--key", "key-" + keys / (i + 1), "--digest", "ab".repeat(32))
                            .seconds();
                }
                Scratch.Usage list = scratch.signmill(HEAP, "key", "list");
                Workload.require(scratch.linesWith("key-") == keys);
                Scratch.Usage delete = scratch.signmill(HEAP, "key", "delete", "key-7", "--yes");
                System.out.printf(
                        "| %,d | %.1f | %.2f | %.1f | %.1f | %d |%n",
                        keys,
                        create.seconds(),
                        Quantiles.of(signing, 0.5),
                        list.seconds(),
                        delete.seconds(),
                        Math.max(
                                create.residentMebibytes(),
                                Math.max(list.residentMebibytes(), delete.residentMebibytes())));
            }
        }
    }
}
