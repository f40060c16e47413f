// Turns a spreadsheet of withdrawals into signed ether and ERC-20 transfers, ready for eth_sendRawTransaction.
//
//     signmill run examples/payout.signmill.kts [FILE.csv [KEY]] [--path P] [--COLUMN VALUE]... [--policy F --audit DIR]
//
// The columns are id, asset, to, amount, chainId, nonce, maxFeeGwei, priorityFeeGwei and, if you like, gas. An option
// stands in for one of the last five: --chain-id 1 --nonce 7 --max-fee-gwei 30 --priority-fee-gwei 1.5, where the nonce
// is the first row's. If any row is bad, nothing is signed. The same input gives the same transactions, so a second run
// pays nobody twice. Without a file it signs a built-in sample, and without a key it makes one named "example-payout".

import org.apache.commons.csv.CSVFormat

// What may be paid. Add your own, each with the address and the decimals that its issuer publishes.
val etherChains = mapOf(1L to "Ethereum", 11_155_111L to "Sepolia")
val tokens = listOf(
    "USDC" to Erc20(chainId = 1, "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48", decimals = 6),
    "USDT" to Erc20(chainId = 1, "0xdAC17F958D2ee523a2206206994597C13D831ec7", decimals = 6),
    "USDC" to Erc20(chainId = 11_155_111, "0x1c7D4B196Cb0C7B01d743Fbc6116a902379C7238", decimals = 6),
)

// Limits for rows that give no gas. A contract that receives ether needs more than this.
val etherGas = 21_000L
val tokenGas = 100_000L

// Beyond these, a price was probably typed in wei, or in the wrong column.
val highestFee = 2_000.gwei
val gasLimits = 21_000L..1_000_000L

val sample = """
    id,asset,to,amount,chainId,nonce,maxFeeGwei,priorityFeeGwei
    w1,ETH,0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed,0.1,11155111,0,30,1.5
    w2,USDC,0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359,250000.50,11155111,1,30,1.5
""".trimIndent()

val payment = listOf("id", "asset", "to", "amount")
val terms = listOf("chainId", "nonce", "maxFeeGwei", "priorityFeeGwei")
val columns = payment + terms + "gas"
val unprintable = Regex("[\\p{C}\\p{Zl}\\p{Zp}\uFFFD]")

/** A file's text is shown, not obeyed. */
fun say(text: String) = System.err.println(text.replace(unprintable, "?"))

/** So "Chain ID", "chain_id" and "--chain-id" are all chainId. */
fun String.among(names: List<String>) = names.find { it.equals(filter(Char::isLetterOrDigit), ignoreCase = true) }

// The arguments.

val operands = mutableListOf<String>()
val options = mutableMapOf<String, String>()
val words = args.flatMap { if (it.startsWith("--")) it.split("=", limit = 2) else listOf(it) }.iterator()
for (word in words) {
    if (word.startsWith("--")) {
        val name =
            requireNotNull(word.among(terms + "gas" + "path")) { "$word is no option; see the top of the script" }
        require(words.hasNext() && options.put(name, words.next()) == null) { "give $word once, with a value" }
    } else {
        operands += word
    }
}
require(operands.size <= 2) { "give one file and one key" }

// The file, as spreadsheets save it.

/** Bytes of a legacy code page become U+FFFD, which a memo may hold and a column that is read may not. */
fun decode(file: String): String {
    val bytes = runCatching { java.io.FileInputStream(file).buffered().use { it.readNBytes((16 shl 20) + 1) } }
        .getOrElse { error("cannot read ${it.message}") }
    require(bytes.size <= 16 shl 20) { "$file is over 16 MiB; split it" }
    val start = bytes.take(4).toByteArray().toHexString()
    require(start != "504b0304" && start != "d0cf11e0") { "$file is a workbook; save it as CSV" }
    val charset = when {
        start.matches(Regex("fffe0000|0000feff")) -> Charsets.UTF_32
        start.matches(Regex("fffe....|..00..00")) -> Charsets.UTF_16LE
        start.matches(Regex("feff....|00..00..")) -> Charsets.UTF_16BE
        else -> Charsets.UTF_8
    }
    return String(bytes, charset).trimStart('\uFEFF').trimEnd('\u001A')
}

fun records(text: String, delimiter: Char): List<List<String>> = CSVFormat.RFC4180.builder()
    .setDelimiter(delimiter).setIgnoreSurroundingSpaces(true).get()
    .parse(text.reader()).map { record -> record.map { it.trim { c -> c.isWhitespace() || c == '\u200B' } } }

val lines = (operands.getOrNull(0)?.let(::decode) ?: sample).lines()

// A title may stand above the header, which also shows the delimiter.
val (titleLines, delimiter) = lines.take(100).withIndex().firstNotNullOfOrNull { (index, line) ->
    ",;\t|".find { delimiter ->
        val cells = runCatching { records(line, delimiter).flatten() }.getOrDefault(listOf())
        cells.map { it.among(columns) }.containsAll(listOf("to", "amount"))
    }?.let { index to it }
} ?: error("no row names the columns; begin the file with ${(payment + terms).joinToString(",")}")
require(lines.take(titleLines).none { it.contains(Regex("0x\\p{XDigit}{40}")) }) {
    "an address stands above the header, where it would not be paid; move the header up"
}

val table = runCatching { records(lines.drop(titleLines).joinToString("\n"), delimiter) }
    .getOrElse { error("a quote is stray or never closed; counting from the header: ${(it.cause ?: it).message}") }
val header = table.first().map { it.among(columns) }
for (name in columns) {
    require(header.count { it == name } + options.keys.count { it == name } <= 1) { "$name is given twice; keep one" }
}

class Row(val number: Int, val cells: List<String>) {
    operator fun get(column: String) = cells.getOrNull(header.indexOf(column)) ?: options[column].orEmpty()

    override fun toString() = "row $number" + if (this["id"] == "") "" else " (${this["id"].take(40)})"
}

val rows = table.mapIndexed { index, cells -> Row(titleLines + index + 1, cells) }.drop(1)
    .filter { row -> row.cells.any { it != "" } }
require(rows.isNotEmpty()) { "the file has no withdrawals" }

// Numbers. 1,234.5 and 1.234,5 can be read only one way, but 1,234 and 1.234 two.

/** As 1234.5, if the text is a number with this decimal mark and, at most, one kind of separator between thousands. */
fun String.withMark(mark: Char): String? {
    val separator = "[${if (mark == '.') ',' else '.'} '\u2019\u00A0\u202F]"
    val number =
        Regex("([0-9]{1,40}|[1-9][0-9]{0,2}($separator)[0-9]{3}(?:\\2[0-9]{3}){0,12})(?:[$mark]([0-9]{1,40}))?")
    val (whole, _, fraction) = number.matchEntire(this)?.destructured ?: return null
    return whole.filter(Char::isDigit) + if (fraction == "") "" else ".$fraction"
}

val marksShown = rows.flatMap { row ->
    listOf("amount", "maxFeeGwei", "priorityFeeGwei").filter { it in header }.map(row::get)
}
    .distinct().mapNotNull { text -> ".,".singleOrNull { text.withMark(it) != null } }.toSet()
val decimalMark = if (marksShown.isEmpty() && delimiter == ',') '.' else marksShown.singleOrNull()

/** Of two readings, only the smaller is ever taken, and only if the rest of the file agrees. */
fun decimal(text: String): String {
    // Spreadsheets write 0.000001 as 1E-06. But 1.23457E+11 has lost digits before the point.
    if (text.matches(Regex("[1-9]([.,][0-9]{1,40})?[eE][-+]?[0-9]{1,2}"))) {
        val number = text.replace(',', '.').toBigDecimal()
        require(number.scale() > 0) { "$text may have been rounded; format the column as text, and write it in full" }
        return number.toPlainString()
    }
    val readings = ".,".mapNotNull { text.withMark(it) }.distinct()
    require(readings.isNotEmpty()) { "write \"${text.take(40)}\" like 1234.5, with no sign or unit" }
    return readings.singleOrNull() ?: decimalMark?.takeIf { it in text }?.let { text.withMark(it) }
        ?: error("$text could be ${readings.joinToString(" or ")}; drop the separator, or add a 0 to the decimals")
}

fun whole(text: String) = requireNotNull(Regex("([0-9]{1,18})([.,]00?)?").matchEntire(text)) {
    "write \"${text.take(40)}\" as a whole number, in digits alone"
}.groupValues[1].toLong()

// The checks. Each fault of each row is reported, so that one round of mending is enough.

val problems = mutableListOf<String>()
val absent = (payment + terms).filter { it !in header && it !in options }
if (absent.isNotEmpty()) {
    val orOptions = ", or options like --chain-id 1 --nonce 7 --max-fee-gwei 30 --priority-fee-gwei 1"
    val mend = "add the columns" + orOptions.takeIf { terms.containsAll(absent) }.orEmpty()
    problems += "no column gives ${absent.joinToString()}, and nothing is guessed; $mend"
}

fun <T> Row.read(column: String, parse: (String) -> T): T? = if (column in absent) {
    null
} else {
    runCatching { parse(this[column].ifEmpty { error("is empty") }) }
        .onFailure {
            problems += "${if (column in options) "the option" else "$this,"} $column: ${it.message}"
        }.getOrNull()
}

/** Whose address this is, if it is valid on another chain. */
fun otherChain(text: String) = mapOf(
    "Bitcoin" to runCatching { BitcoinAddress.parse(text, BitcoinAddress.Network.MAIN) },
    "Bitcoin's test network" to runCatching { BitcoinAddress.parse(text, BitcoinAddress.Network.TEST) },
    "TRON" to runCatching { TronAddress.parse(text) },
).entries.find { it.value.isSuccess }?.key

fun recipient(text: String, asset: String): EthereumAddress? {
    if (asset == "BTC") {
        require(!text.startsWith("0x")) { "this is an address of another chain, not of Bitcoin" }
        BitcoinAddress.parse(text, BitcoinAddress.Network.MAIN)
        return null
    }
    if (!text.startsWith("0x")) otherChain(text)?.let { error("this is an address of another chain: $it") }
    require(!text.matches(Regex("0x\\p{XDigit}*")) || text.length == 42) { "has ${text.length - 2} hex digits, not 40" }
    return EthereumAddress.parse(text).also { address ->
        require(address.toBytes().any { it != 0.toByte() }) { "funds sent to the zero address are lost" }
        require(tokens.none { it.second.contract == address }) { "this is a token's contract, where funds are lost" }
    }
}

fun price(text: String) = decimal(text).gwei.also {
    require(it.units <= highestFee.units) { "$text gwei is above the script's highestFee; is it in wei?" }
}

class Withdrawal(
    val row: Row,
    val asset: String,
    val to: EthereumAddress,
    val amount: Amount,
    val chainId: Long,
    val nonce: Long,
    val transaction: EthereumTransaction,
)

fun Row.toWithdrawal(index: Int): Withdrawal? {
    // Cells out of place could turn 1,5 into 1.
    val spill = header.indexOf("amount") + 1
    if (cells.size != header.size || (table.first().getOrNull(spill) == "" && cells[spill] != "")) {
        problems += "$this does not have the header's ${header.size} cells; quote a cell that holds the delimiter"
        return null
    }
    read("id") { require(!it.contains(unprintable)) { "has an unreadable character; save the file as UTF-8" } }
    val chainId = read("chainId") { text ->
        whole(text).also { require(it in etherChains) { "the script knows $etherChains; add chain $it at its top" } }
    }
    val known = tokens.filter { chainId == null || it.second.chainId == chainId }.toMap()
    val asset = read("asset") { text ->
        text.uppercase().also {
            require(it != "BTC") { "bitcoin is paid by a PSBT from your wallet; move the row, and see 'signmill sign'" }
            require(it == "ETH" || it in known) { "must be one of ${known.keys + "ETH"}; add others to the script" }
        }
    }
    val to = read("to") { recipient(it, this["asset"].uppercase()) }
    val amount = read("amount") { text ->
        val number = decimal(text)
        (known[asset]?.amount(number) ?: number.ether).also { require(it.units.signum() > 0) { "must be above 0" } }
    }
    val nonce = read("nonce") { whole(it) + if ("nonce" in options) index else 0 }
    val maxFee =
        read("maxFeeGwei") { text -> price(text).also { require(it.units.signum() > 0) { "must be above 0" } } }
    val priorityFee = read("priorityFeeGwei") { text ->
        price(text).also { require(maxFee == null || it.units <= maxFee.units) { "must be at most maxFeeGwei" } }
    }
    val limit = when {
        this["gas"] != "" -> read("gas") { text ->
            whole(text).also { require(it in gasLimits) { "must be in $gasLimits" } }
        }

        asset == "ETH" -> etherGas

        else -> tokenGas
    }
    if (asset == null || to == null || amount == null || chainId == null || nonce == null) return null
    if (limit == null || maxFee == null || priorityFee == null) return null
    val transaction = ethereumTransaction(chainId, nonce) {
        transfer(amount, to = "$to")
        gas(limit, maxFee, priorityFee)
    }
    return Withdrawal(this, asset, to, amount, chainId, nonce, transaction)
}

val withdrawals = rows.mapIndexedNotNull { index, row -> row.toWithdrawal(index) }

fun refuseRepeats(what: String, keys: List<Pair<Any, Row>>) = keys.groupBy({ it.first }, { it.second }).values
    .forEach { same -> same.drop(1).forEach { problems += "$it is a duplicate: ${same[0]} has the same $what" } }

refuseRepeats("id", rows.filter { it["id"] != "" }.map { it["id"] to it })
refuseRepeats("nonce, so only one could be mined", withdrawals.map { listOf(it.chainId, it.nonce) to it.row })
refuseRepeats(
    "asset, recipient and amount; if both are meant, add them up in one row",
    withdrawals.map { listOf(it.chainId, it.to, it.amount) to it.row },
)
require("nonce" !in options || withdrawals.distinctBy { it.chainId }.size <= 1) {
    "each chain counts its own nonces; give a nonce column in place of --nonce"
}
problems.distinct().forEach(::say)
check(problems.isEmpty()) { "nothing was signed; mend what is listed above" }

// The signing. Nothing is printed until every row is signed.

val key = operands.getOrElse(1) { "example-payout" }
val results = runBlocking {
    if (operands.size < 2 && find(key) == null) keys { generate(key) { schemes = setOf(Scheme.ECDSA) } }
    val requests = withdrawals.map {
        signRequest(key, it.transaction) {
            id = it.row["id"]
            path = options["path"]
        }
    }
    process(requests)
}
val signed = results.filterIsInstance<Result.Signed>()

// A policy may refuse some rows. The others are held back too, as those after a missing nonce could not be mined.
withdrawals.zip(results)
    .mapNotNull { (withdrawal, result) -> (result as? Result.Failed)?.let { withdrawal.row to it } }
    .groupBy({ (_, failed) -> "${failed.code}: ${failed.message}" }, { (row, _) -> row })
    .forEach { (why, refused) -> say("${refused.joinToString(limit = 10)}: $why") }
check(signed.isNotEmpty()) { "nothing was signed; mend what is listed above" }
check(signed.size == results.size) {
    "nothing is printed, as ${results.size - signed.size} of ${results.size} rows failed. Limits count the others " +
        "as spent, but only once: keep their nonces when you run the file again"
}

println("id,asset,to,amount,chainId,nonce,transactionId,signedTransaction")
for ((withdrawal, result) in withdrawals.zip(signed)) {
    val cells = with(withdrawal) { arrayOf<Any?>(row["id"], asset, to, amount, chainId, nonce) }
    println(CSVFormat.RFC4180.format(*cells, result.transactionId, result.signedTransaction))
}

for ((chainId, all) in withdrawals.groupBy { it.chainId }) {
    val nonces = all.minOf { it.nonce }..all.maxOf { it.nonce }
    say("Signed ${all.size} from ${signed[0].from} on ${etherChains[chainId]} (chain $chainId), with nonces $nonces:")
    for ((asset, paid) in all.groupBy { it.asset }) {
        val total = paid.sumOf { it.amount.units }
        say("  ${paid[0].amount.token?.units(total) ?: total.wei} $asset")
    }
    val fees = all.flatMap { it.transaction.effects() }.filterIsInstance<Effect.Fee>().sumOf { it.amount() }
    say("  at most ${fees.wei} ETH in fees")
    if (nonces.last - nonces.first >= all.size) say("Warning: the nonces have a gap, and those after it will wait.")
}
val lacksGas = rows.any { it["gas"] == "" }
if (lacksGas) say("Where a row gives no gas, the limit is $etherGas for ether and $tokenGas for a token.")
val unchecked = withdrawals.filter { it.row["to"] != "${it.to}" }.joinToString(limit = 10) { "${it.row}" }
if (unchecked != "") say("Warning: an address in one case has no checksum to show a typo: $unchecked.")
val unread = table.first().filter { it != "" && it.among(columns) == null }
if (unread.isNotEmpty()) say("Columns not read: ${unread.joinToString(limit = 10) { it.take(40) }}.")
