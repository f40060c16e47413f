// Has ethers and viem sign through the server at SIGNER, and compares each result with their own signing.
const assert = require("node:assert/strict");
const ethers = require("ethers");
const viem = require("viem");
const { privateKeyToAccount } = require("viem/accounts");

const { SIGNER, TOKEN, SECRET } = process.env;
const to = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
const fees = { maxFeePerGas: 30_000_000_000n, maxPriorityFeePerGas: 1_000_000_000n };
const accessList = [{ address: to, storageKeys: [ethers.ZeroHash] }];
const domain = { name: "Exchange é", version: "1", chainId: 31337, verifyingContract: to };
const types = { Order: [{ name: "amount", type: "uint256" }, { name: "notes", type: "string[]" }] };
const order = { amount: 2n ** 200n, notes: ["a", "🙂"] };

async function withEthers() {
  const connection = new ethers.FetchRequest(SIGNER);
  connection.setHeader("Authorization", `Bearer ${TOKEN}`);
  const provider = new ethers.JsonRpcProvider(connection);
  const local = new ethers.Wallet(SECRET);
  const remote = await provider.getSigner(local.address);
  const base = { chainId: 31337, nonce: 7, gasLimit: 90_000 };
  const uses = [
    (signer) => signer.signMessage("héllo"),
    (signer) => signer.signTypedData(domain, types, order),
    (signer) => signer.signTransaction({ ...base, ...fees, type: 2, to, value: 10n ** 18n, accessList }),
    (signer) => signer.signTransaction({ ...base, type: 0, gasPrice: 1n, to, data: "0x12345678" }),
    (signer) => signer.signTransaction({ ...base, ...fees, type: 2, data: "0x6000" }),
  ];
  // At once, so that ethers sends a batch.
  const [theirs, ours] = await Promise.all([local, remote].map((signer) => Promise.all(uses.map((use) => use(signer)))));
  assert.deepEqual(ours, theirs);
  await assert.rejects(provider.send("eth_sendTransaction", [{ from: local.address, to }]), /broadcast elsewhere/);
  provider.destroy();
}

async function withViem() {
  const local = privateKeyToAccount(SECRET);
  const remote = viem.createWalletClient({
    account: local.address,
    chain: viem.defineChain({ id: 31337, name: "test", rpcUrls: { default: { http: [SIGNER] } } }),
    transport: viem.http(SIGNER, { timeout: 120_000, fetchOptions: { headers: { Authorization: `Bearer ${TOKEN}` } } }),
  });
  assert.deepEqual(await remote.getAddresses(), [local.address]);
  const base = { chainId: 31337, nonce: 0, gas: 90_000n, to, ...fees };
  const authorization = await local.signAuthorization({ address: to, chainId: 31337, nonce: 1 });
  for (const use of [
    (signer) => signer.signMessage({ message: { raw: "0x00ff" } }),
    (signer) => signer.signTypedData({ domain, types, primaryType: "Order", message: order }),
    (signer) => signer.signTransaction({ ...base, value: 1n, accessList }),
    (signer) => signer.signTransaction({ ...base, authorizationList: [authorization] }),
  ]) {
    assert.equal(await use(remote), await use(local));
  }
}

withEthers().then(withViem).then(() => console.log("both agree"));
