// Derives deposit addresses from an HD key, which stores none of its children.
//
//     signmill run examples/deposit-addresses.signmill.kts [COUNT [KEY]]
//
// Without a key it makes one named "example-deposits". Back the store up before any address receives funds.

val count = requireNotNull(args.getOrElse(0) { "5" }.toIntOrNull()) { "COUNT must be a whole number" }
val key = args.getOrElse(1) { "example-deposits" }

runBlocking {
    if (args.size < 2 && find(key) == null) keys { generate(key, KeyKind.HD) }
    val schemes = requireNotNull(find(key)) { "no key has that name" }.policy.schemes
    require(Scheme.ECDSA in schemes && Scheme.TAPROOT in schemes) {
        "the key signs only by $schemes, so it could not spend from all of these addresses"
    }

    println("customer,ethereum,segwit,taproot")
    repeat(count) { customer ->
        val ethereum = Addresses.ethereum(publicKey(key, "m/44'/60'/0'/0/$customer"))
        val segwit = Addresses.p2wpkh(publicKey(key, "m/84'/0'/0'/0/$customer"), Network.MAIN)
        val taproot = Addresses.p2tr(publicKey(key, "m/86'/0'/0'/0/$customer"), Network.MAIN)
        println("$customer,$ethereum,$segwit,$taproot")
    }

    // With this, a web server can derive the same SegWit addresses and hold no secret.
    System.err.println("SegWit account: " + KeyFiles.toXpub(extendedPublicKey(key, "m/84'/0'/0'"), Network.MAIN))
}
