// An exchange gives each customer a label of one silent address, a customer pays, and the exchange finds the deposit.
// The keys and the coin are throwaways. It needs no store.
//
//     signmill run examples/silent-payments.signmill.kts

import java.security.SecureRandom

val (scanKey, spendKey, customersKey) = List(3) { SigningKey.random(SecureRandom()) }

// The exchange's scanner is online. Of the spend key it has only the public half.
silentScanner(scanKey, spendKey.publicKey(), labels = 1..1_000).use { scanner ->
    val published = scanner.address(SilentAddress.Network.MAIN, 42).toString()
    println("customer 42 pays to $published")

    // The customer's wallet spends one P2WPKH coin.
    val coinId = "11".repeat(32)
    val coinScript = BitcoinAddress.p2wpkh(customersKey.publicKey(), BitcoinAddress.Network.MAIN).toBytes()
    val outputs = SilentSender.outputScripts(
        listOf(SilentSender.Coin.of(coinId, 0, coinScript, customersKey)),
        listOf(checkNotNull(published.toSilentAddressOrNull())),
    )
    println("the chain shows ${BitcoinAddress.fromScript(outputs.single()).on(BitcoinAddress.Network.MAIN)}")

    // The exchange sees only what is in the block. Scanning reads the witness's key, and not its signature.
    val witness = listOf(ByteArray(71), customersKey.publicKey().toBytes())
    val input = SilentTransaction.Input.of(coinId, 0, coinScript, byteArrayOf(), witness)
    val deposit = scanner.scan(listOf(SilentTransaction.of(listOf(input), outputs))).single()
    println("output ${deposit.output()} is from customer ${deposit.label}")

    // Later, offline.
    val sighash = ByteArray(32)
    val signature = deposit.spendingKey(spendKey).use { Schnorr.sign(it, sighash) }
    check(Schnorr.verify(checkNotNull(outputs.single().copyOfRange(2, 34).toPointOrNull()), sighash, signature))
    println("the spend key can spend it")
}
