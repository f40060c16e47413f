# What Signmill may sign. Rules only allow: whatever none allows is refused. Their order never matters.
# Check it with 'signmill policy check FILE', and try it with 'signmill policy explain FILE REQUESTS'.
version: 1

# Who sends requests. 'local' is whoever runs stream, sign, run or kafka without --caller.
callers:
  local: {}
  # withdrawals: {tokenSha256: ...}     # for 'signmill serve'; 'signmill token' makes the entry

# Amounts below are in whole units of these.
assets:
  eth: {chain: ethereum, chainId: 1}
  # usdt: {chain: ethereum, chainId: 1, contract: "0xdAC17F958D2ee523a2206206994597C13D831ec7", decimals: 6}
  # btc: {chain: bitcoin, network: main}
  # trx: {chain: tron}

# Ethereum accounts whose signatures a rule can ask for; see 'signmill approve'.
# approvers:
#   risk: {address: "0x..."}

# A limit binds whichever rule allowed the request. Its window rolls, and fees count against the coin.
limits:
  eth-daily: {asset: eth, amount: 10, per: 24h, keys: [hot]}

rules:
  - name: small
    allow: transfer
    callers: [local]
    keys: [hot]
    asset: eth
    to: any             # or ["0x...", "0x..."], or {file: customers.txt}
    maxAmount: 2        # for one request
    maxFee: 0.01
    # approvals: {need: 1, of: [risk]}

# The last line. With it, a running signer never takes a half-written file.
...
