package dev.signmill.chains.bitcoin;

import static dev.signmill.testing.Vectors.hex;

import dev.signmill.chains.internal.bitcoin.transaction.Place;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction;
import dev.signmill.chains.internal.bitcoin.transaction.Transaction.Output;
import dev.signmill.testing.Litecoind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The node, with this module's transactions. */
final class Regtest extends Litecoind {
    Regtest(Path folder) throws IOException {
        super(folder);
    }

    /** A mined transaction that begins with these outputs. There must be more than one. */
    Transaction pay(List<Output> outputs) throws Exception {
        String bare = Draft.HEX.formatHex(new Transaction(2, List.of(), outputs, 0).toBytes());
        return Transaction.read(hex(fund(bare, outputs.size())), Place.of("parent"));
    }
}
