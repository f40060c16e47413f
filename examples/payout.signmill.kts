// Signs each withdrawal in a CSV file, verifies every signature, and prints the rows again with their signatures.
//
//     signmill run examples/payout.signmill.kts [FILE.csv [KEY]]
//
// The file's columns are id, asset, to and amount; others are left out. Without a file it signs a built-in sample, and
// without a key it makes one named "example-payout". If any row is bad, nothing is signed.

import org.apache.commons.csv.CSVFormat
import org.apache.commons.csv.CSVRecord
import java.math.BigInteger

val sample =
    """
    id,asset,to,amount
    w1,ETH,0x1111111111111111111111111111111111111111,0.1
    w2,ETH,0x2222222222222222222222222222222222222222,1234567.123456789012345678
    w3,USDC,0x3333333333333333333333333333333333333333,250000.50
    """.trimIndent()

val decimals = mapOf("BTC" to 8, "ETH" to 18, "USDC" to 6)
val columns = listOf("id", "asset", "to", "amount")

/** The amount is in the asset's smallest unit, and never passes through floating point. */
data class Withdrawal(val id: String, val asset: String, val to: String, val units: BigInteger) {
    /** As a CSV line, whose quoting keeps one field from running into the next. */
    fun payload() = Payload.text(CSVFormat.RFC4180.format("withdrawal", id, asset, to, units), Hash.SHA256)
}

fun CSVRecord.toWithdrawal(): Withdrawal {
    val row = "row $recordNumber"
    require(isConsistent) { "$row has ${size()} fields, unlike the header; quote a field that holds a comma" }
    val (id, asset, to, amount) = columns.map { column ->
        get(column).also { require(it != "") { "$row has no $column" } }
    }
    val places = requireNotNull(decimals[asset.uppercase()]) { "$row: the asset must be one of ${decimals.keys}" }
    require(amount.matches(Regex("[0-9]{1,40}(\\.[0-9]{1,40})?"))) { "$row: write the amount like 1234.5" }
    val units = amount.toBigDecimal().movePointRight(places).stripTrailingZeros()
    require(units.signum() > 0 && units.scale() <= 0) {
        "$row: the amount must be above 0, with at most $places decimals"
    }
    return Withdrawal(id, asset.uppercase(), to, units.toBigIntegerExact())
}

fun read(text: String): List<Withdrawal> {
    val format = CSVFormat.DEFAULT.builder().setHeader().setIgnoreHeaderCase(true).setTrim(true).get()
    val parser = format.parse(text.removePrefix("\uFEFF").reader())
    require(
        columns.all {
            it in parser.headerMap
        },
    ) { "the first line must name the columns $columns, with commas, in UTF-8" }
    val rows = parser.map { it.toWithdrawal() }
    val repeated = rows.groupingBy { it.id }.eachCount().filterValues { it > 1 }.keys
    require(repeated.isEmpty()) { "each id must be given once, unlike $repeated" }
    return rows
}

fun readUtf8(file: String): String = runCatching {
    Path(file).readBytes().decodeToString(throwOnInvalidSequence = true)
}
    .getOrElse { error("cannot read $file; check that it exists, and is saved as UTF-8") }

val withdrawals = read(args.getOrNull(0)?.let(::readUtf8) ?: sample)
val key = args.getOrElse(1) { "example-payout" }

runBlocking {
    if (args.size < 2 && find(key) == null) keys { generate(key) { schemes = setOf(Scheme.ECDSA) } }
    val signer = publicKey(key)

    val signatures =
        process(withdrawals.asFlow().map { signRequest(key, it.payload()) { id = it.id } })
            .map { if (it is Result.Signed) it.signature else error("not signed: $it") }
            .toList()

    val signed = withdrawals.zip(signatures)
    process(signed.asFlow().map { (withdrawal, signature) -> verifyRequest(signer, withdrawal.payload(), signature) })
        .collect { check(it is Result.Verified && it.isValid) { "not verified: $it" } }

    println("id,asset,to,units,signature")
    for ((row, signature) in signed) {
        println(CSVFormat.RFC4180.format(row.id, row.asset, row.to, row.units, signature.toHexString()))
    }
    System.err.println("Signed and verified ${signed.size} withdrawals under ${signer.toHex()}.")
}
