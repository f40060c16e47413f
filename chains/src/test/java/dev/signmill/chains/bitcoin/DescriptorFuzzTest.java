package dev.signmill.chains.bitcoin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.signmill.chains.internal.bitcoin.descriptor.Descriptor;
import dev.signmill.testing.FuzzTarget;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** Whatever is accepted has a script on its last branch, and a refusal quotes no key. */
public class DescriptorFuzzTest extends FuzzTarget {
    public static void fuzzerTestOneInput(byte[] input) {
        Descriptor descriptor;
        try {
            descriptor = Descriptor.parse(new String(input, StandardCharsets.UTF_8));
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal.getMessage()).startsWith("the descriptor").doesNotContainPattern("\\w{20}");
            return;
        }
        assertThat(descriptor.script(descriptor.branches() - 1, Integer.MAX_VALUE))
                .isNotEmpty();
    }

    @Override
    protected List<byte[]> seeds() {
        String key = Wallet.ALICE.point().toHex();
        return Stream.of(
                        "sh(wsh(sortedmulti(1,[d34db33f/48h/0']KEY,"
                                + Wallet.master("fuzz").xpub() + "/<0;1>/*)))",
                        "tr(KEY,{pkh(KEY),multi_a(1,KEY)})",
                        "sh(wpkh(KEY))")
                .map(text -> text.replace("KEY", key).getBytes(StandardCharsets.UTF_8))
                .toList();
    }
}
