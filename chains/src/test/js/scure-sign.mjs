// Reads lines of a PSBT and its secrets, all in hex, and prints each signed transaction.
import { readFileSync } from 'node:fs';
import { Transaction } from '@scure/btc-signer';

const DEFAULT_OR_ALL = [0, 1];
const bytes = (hex) => Uint8Array.from(Buffer.from(hex, 'hex'));

for (const line of readFileSync(0, 'utf8').trim().split('\n')) {
  const [psbt, ...secrets] = line.split(' ').map(bytes);
  const transaction = Transaction.fromPSBT(psbt);
  for (const secret of secrets) {
    transaction.sign(secret, DEFAULT_OR_ALL, new Uint8Array(32));
  }
  transaction.finalize();
  console.log(transaction.hex);
}
