// Draws cases from a seed and prints each, with what independent libraries make of it, as a line of JSON.
// Usage: node draw-cases.js transactions|typedData|tron SEED COUNT. Nothing here uses the network.
const { createHash } = require('node:crypto');

const [kind, seed, count] = process.argv.slice(2);
let drawn = 0;
const bytes = n => createHash('shake256', { outputLength: n }).update(`${seed}/${drawn++}`).digest();
const below = n => bytes(4).readUInt32BE() % n;
const pick = (...choices) => choices[below(choices.length)];
const some = (least, most, draw) => Array.from({ length: least + below(most - least + 1) }, draw);
const hex = n => '0x' + bytes(n).toString('hex');
// Every length in bits is as likely as any other, so zero and the edges of RLP come up often.
const integer = bits => BigInt(hex(32)) >> BigInt(256 - below(bits + 1));

function transactions() {
  const ethers = require('ethers');
  const viem = require('viem');
  const { createTxFromRLP } = require('@ethereumjs/tx');
  const { createCustomCommon, Mainnet } = require('@ethereumjs/common');
  const other = new ethers.SigningKey(hex(32));
  const authorizationSignature = other.sign(hex(32));
  const address = () => ethers.getAddress(pick(hex(20), '0x0000' + hex(18).slice(2)));
  const commons = new Map();
  const chainIds = [1, 56, 109, 110, 111, 137, 31337, 2 ** 31, 2 ** 50];
  for (const chainId of chainIds) {
    // The sidecar is not read, so the KZG library that type 3 asks for is never called.
    commons.set(chainId, createCustomCommon({ chainId }, Mainnet, { hardfork: 'prague', customCrypto: { kzg: {} } }));
  }
  return index => {
    const type = index % 5;
    const chainId = pick(...chainIds);
    const fields = {
      type, chainId, nonce: Number(integer(50)), gasLimit: integer(63), to: address(), value: integer(256),
      data: hex(pick(0, 1, below(70), below(300))),
    };
    if (type < 2) {
      fields.gasPrice = integer(128);
    } else {
      fields.maxPriorityFeePerGas = integer(100);
      fields.maxFeePerGas = fields.maxPriorityFeePerGas + 1n + integer(100);
    }
    if (type > 0) {
      fields.accessList = some(0, 2, () => ({ address: address(), storageKeys: some(0, 3, () => ethers.toBeHex(integer(256), 32)) }));
    }
    if (type === 3) {
      fields.maxFeePerBlobGas = integer(100);
      fields.blobVersionedHashes = some(1, 6, () => '0x01' + hex(31).slice(2));
    }
    if (type === 4) {
      fields.authorizationList = some(1, 3, () => ({ chainId, address: address(), nonce: Number(integer(50)), signature: authorizationSignature }));
    }
    const transaction = ethers.Transaction.from(fields);
    const unsigned = transaction.unsignedSerialized;
    // ethers leaves the price of blobs out of its JSON-RPC object.
    const rpc = { ...ethers.JsonRpcApiProvider.prototype.getRpcTransaction(fields), maxFeePerBlobGas: fields.maxFeePerBlobGas };
    // viem leaves out what is zero, where we have no defaults.
    const zeros = type < 2 ? { gasPrice: 0 } : { maxPriorityFeePerGas: 0 };
    const parsed = { nonce: 0, gas: 0, ...zeros, ...(type === 3 && { maxFeePerBlobGas: 0 }), ...viem.parseTransaction(unsigned) };
    const requests = [unsigned, fields, rpc, parsed, { ...viem.formatTransactionRequest(parsed), chainId }];
    if (type < 3) {
      requests.push(transaction.toJSON());
    }
    const key = hex(32);
    transaction.signature = new ethers.SigningKey(key).sign(transaction.unsignedHash);
    const strict = createTxFromRLP(ethers.getBytes(transaction.serialized), { common: commons.get(chainId) });
    return { key, requests, signed: transaction.serialized, id: ethers.hexlify(strict.hash()) };
  };
}

function typedData() {
  const { TypedDataEncoder, getAddress } = require('ethers');
  const text = () => some(0, 6, () => pick('a', ' ', '"', '\n', 'é', '€', '🚀')).join('');
  const atom = () => {
    const size = 1 + below(32);
    return pick(
      ['bool', () => below(2) === 1], ['address', () => getAddress(hex(20))], ['string', text], ['bytes', () => hex(below(40))],
      [`bytes${size}`, () => hex(size)], [`uint${8 * size}`, () => integer(8 * size)],
      [`int${8 * size}`, () => BigInt.asIntN(8 * size, pick(1n, -1n) * integer(8 * size))]);
  };
  return () => {
    const types = {};
    let structs = 0;
    const struct = depth => {
      const name = pick('A', 'a', 'Z', 'Order', 'Order_') + structs++;
      const members = some(1, 4, (_, i) => [`field${i}`, ...anyType(depth - 1)]);
      types[name] = members.map(([field, type]) => ({ name: field, type }));
      return [name, () => Object.fromEntries(members.map(([field, , draw]) => [field, draw()]))];
    };
    const array = depth => {
      const [type, draw] = anyType(depth - 1);
      const length = below(3);
      return [`${type}[${length || ''}]`, () => some(length, length || 2, draw)];
    };
    const anyType = depth => (depth > 0 ? pick(atom, atom, struct, array) : atom)(depth);
    const message = struct(4)[1]();
    const whole = { name: text(), version: text(), chainId: integer(256), verifyingContract: hex(20), salt: hex(32) };
    const domain = Object.fromEntries(Object.entries(whole).filter(() => below(3) > 0));
    const payload = TypedDataEncoder.getPayload(domain, types, message);
    return { requests: [payload, JSON.stringify(payload), { domain, types, message }], digest: TypedDataEncoder.hash(domain, types, message) };
  };
}

function tron() {
  const { utils } = require('tronweb');
  const bare = n => hex(n).slice(2);
  const keys = some(4, 4, () => bare(32)).map(key => [key, utils.address.toHex(utils.address.fromPrivateKey(key))]);
  return index => {
    const [key, owner] = pick(...keys);
    const [to, token] = ['41' + bare(20), '41' + bare(20)];
    const isToken = index % 2 === 1;
    const amount = integer(isToken ? 256 : 52);
    const feeLimit = isToken ? Number(integer(40)) : 0;
    const type = isToken ? 'TriggerSmartContract' : 'TransferContract';
    const data = 'a9059cbb' + pick(to, to.slice(2)).padStart(64, '0') + amount.toString(16).padStart(64, '0');
    const value = isToken ? { owner_address: owner, contract_address: token, data } : { owner_address: owner, to_address: to, amount: Number(amount) };
    const raw_data = {
      contract: [{ type, parameter: { type_url: 'type.googleapis.com/protocol.' + type, value }, Permission_id: pick(0, 2, 9) }],
      ref_block_bytes: bare(2), ref_block_hash: bare(8), expiration: Number(integer(45)), timestamp: Number(integer(45)),
      fee_limit: feeLimit, data: pick(undefined, bare(1 + below(200))),
    };
    const message = utils.transaction.txJsonToPb({ raw_data });
    const request = {
      visible: false, raw_data, raw_data_hex: utils.transaction.txPbToRawDataHex(message),
      txID: utils.transaction.txPbToTxID(message).replace('0x', ''),
    };
    const signature = Buffer.from(utils.crypto.signTransaction(key, { ...request }).signature[0], 'hex');
    signature[64] -= 27;
    message.addSignature(new Uint8Array(signature));
    return {
      key, request, signed: Buffer.from(message.serializeBinary()).toString('hex'), amount, feeLimit,
      to: utils.address.fromHex(to), token: isToken ? utils.address.fromHex(token) : null,
    };
  };
}

const draw = { transactions, typedData, tron }[kind]();
for (let index = 0; index < Number(count); index++) {
  console.log(JSON.stringify(draw(index), (_, value) => (typeof value === 'bigint' ? value.toString() : value)));
}
