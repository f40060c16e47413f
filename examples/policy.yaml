# A policy for an exchange's hot wallets, to start from. docs/guides/policy.md has every key.
# The addresses are public test values: replace each one. Then run 'signmill policy check' on it.
version: 1

callers:
  # The withdrawal service. For 'signmill serve', put here the entry that 'signmill token' prints.
  withdrawals: {}
  # Moves deposits into the wallets below, and can pay nobody else.
  sweeper: {}
  # The operator at the command line.
  local: {}

assets:
  eth: {chain: ethereum, chainId: 1}
  usdt: {chain: ethereum, chainId: 1, contract: "0xdAC17F958D2ee523a2206206994597C13D831ec7", decimals: 6}
  btc: {chain: bitcoin, network: main}
  trx: {chain: tron}
  usdt-tron: {chain: tron, contract: TR7NHqjeKQxGTCi8q8ZY4pL8otSzgjLj6t, decimals: 6}

approvers:
  risk: {address: "0x52908400098527886E0F7030069857D2E4169EE7"}
  finance: {address: "0x8617E340B3D01FA5F11F306F4090FD50E238070D"}
  operations: {address: "0xD1220A0cf47c7B9Be7A2E6BA89F429762e7b9aDb"}

# The most that a broken caller can take before someone freezes it. The hourly limits buy that time.
limits:
  eth-hourly: {asset: eth, amount: 90, per: 1h, keys: [hot]}
  eth-daily: {asset: eth, amount: 200, per: 24h, keys: [hot]}
  usdt-hourly: {asset: usdt, amount: 250000, per: 1h, keys: [hot]}
  usdt-daily: {asset: usdt, amount: 1000000, per: 24h, keys: [hot]}
  btc-daily: {asset: btc, amount: 10, per: 24h, keys: [hot-btc]}
  trx-daily: {asset: trx, amount: 100000, per: 24h, keys: [hot-tron]}
  usdt-tron-daily: {asset: usdt-tron, amount: 500000, per: 24h, keys: [hot-tron]}
  # TRON charges for bandwidth beyond the fee that is signed.
  tron-requests: {requests: 5000, per: 24h, keys: [hot-tron]}
  # Each sweep can burn its fee.
  sweeps: {requests: 2000, per: 24h, keys: [deposits]}

rules:
  - {name: eth-small, allow: transfer, callers: [withdrawals, local], keys: [hot], asset: eth, to: any, maxAmount: 5, maxFee: 0.01}
  - {name: usdt-small, allow: transfer, callers: [withdrawals, local], keys: [hot], asset: usdt, to: any, maxAmount: 20000, maxFee: 0.01}
  - {name: btc-batches, allow: transfer, callers: [withdrawals], keys: [hot-btc], asset: btc, to: any, maxAmount: 2, maxFee: 0.002}
  - {name: usdt-tron-small, allow: transfer, callers: [withdrawals], keys: [hot-tron], asset: usdt-tron, to: any, maxAmount: 20000, maxFee: 50}

  - name: eth-large
    allow: transfer
    callers: [withdrawals]
    keys: [hot]
    asset: eth
    to: {file: known-addresses.txt}
    maxAmount: 80
    maxFee: 0.01
    approvals: {need: 2, of: [risk, finance, operations]}

  - name: sweep-eth
    allow: transfer
    callers: [sweeper]
    keys: [deposits]
    paths: ["m/44'/60'/0'/0/*"]
    asset: eth
    to: ["0xdbF03B407c01E7cD3CBea99509d93f8DDDC8C6FB"]
    maxAmount: any
    maxFee: 0.002

  # Signed messages prove that an address is yours, and can be no transaction.
  - {name: proofs, allow: message, callers: [local], keys: ["hot*", deposits]}

# The last line. With it, a running signer never takes a half-written file.
...
