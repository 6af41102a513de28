/**
 * AES encryption in Spark's format: the initialization vector, then the ciphertext, then for GCM the authentication
 * tag.
 */

import type { CipherGCM, DecipherGCM } from 'node:crypto';
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { NO_BYTES } from '../../columnar/vector.js';
import { messageOf, sqlError } from '../../core/errors.js';
import { sameName } from '../../core/names.js';
import { BINARY, STRING } from '../../core/types.js';
import { rewrittenFunction } from '../declaration.js';
import { constant, plainFunction } from '../signatures.js';

const TAG_BYTES = 16;
/** For each mode: the padding that it has, and the length of its initialization vector. */
const MODES = new Map(Object.entries({ ECB: ['PKCS', 0], CBC: ['PKCS', 16], GCM: ['NONE', 12] } as const));

function chooseCipher(
  key: Uint8Array,
  mode: string,
  padding: string,
  aad: Uint8Array,
): Readonly<{ algorithm: string; ivBytes: number; isGcm: boolean }> {
  const [ownPadding, ivBytes] = MODES.get(mode.toUpperCase()) ?? [];
  if (ivBytes === undefined || ![ownPadding, 'DEFAULT'].includes(padding.toUpperCase()))
    throw sqlError('UNSUPPORTED_FEATURE.AES_MODE', `AES has no mode ${mode} with the padding ${padding}.`);
  if (![16, 24, 32].includes(key.length))
    throw sqlError('INVALID_PARAMETER_VALUE.AES_KEY_LENGTH', `A key has 16, 24 or 32 bytes, not ${key.length}.`);
  const isGcm = sameName(mode, 'GCM');
  if (!isGcm && aad.length > 0)
    throw sqlError('UNSUPPORTED_FEATURE.AES_MODE_AAD', 'Only GCM takes additional authenticated data.');
  return { algorithm: `aes-${8 * key.length}-${mode.toLowerCase()}`, ivBytes, isGcm };
}

function encrypt(
  input: Uint8Array,
  key: Uint8Array,
  mode: string,
  padding: string,
  givenIv: Uint8Array,
  aad: Uint8Array,
): Uint8Array {
  const { algorithm, ivBytes, isGcm } = chooseCipher(key, mode, padding, aad);
  if (givenIv.length > 0 && givenIv.length !== ivBytes)
    throw sqlError(
      ivBytes === 0 ? 'UNSUPPORTED_FEATURE.AES_MODE_IV' : 'INVALID_PARAMETER_VALUE.AES_IV_LENGTH',
      `The vector of ${mode} has ${ivBytes} bytes.`,
    );
  const iv = givenIv.length > 0 ? givenIv : randomBytes(ivBytes);
  const cipher = createCipheriv(algorithm, key, iv) as CipherGCM;
  if (isGcm) cipher.setAAD(aad);
  return Buffer.concat([iv, cipher.update(input), cipher.final(), isGcm ? cipher.getAuthTag() : NO_BYTES]);
}

function decrypt(input: Uint8Array, key: Uint8Array, mode: string, padding: string, aad: Uint8Array): Uint8Array {
  const { algorithm, ivBytes, isGcm } = chooseCipher(key, mode, padding, aad);
  try {
    const end = input.length - (isGcm ? TAG_BYTES : 0);
    if (end < ivBytes) throw new Error('the input is too short');
    const decipher = createDecipheriv(algorithm, key, input.subarray(0, ivBytes)) as DecipherGCM;
    if (isGcm) decipher.setAAD(aad).setAuthTag(input.subarray(end));
    return Buffer.concat([decipher.update(input.subarray(ivBytes, end)), decipher.final()]);
  } catch (error) {
    throw sqlError(
      'INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR',
      `The input cannot be decrypted with this key: ${messageOf(error)}.`,
      undefined,
      error,
    );
  }
}

const DEFAULTS = ['GCM', 'DEFAULT', ''].map((text) => constant(STRING, text));

export const AES_FUNCTIONS = [
  plainFunction({
    name: 'aes_encrypt',
    parameters: ['input', 'key', 'mode?', 'padding?', 'iv?', 'aad?'],
    doc: 'Encrypts `input` with `key`. `mode` is GCM by default, or CBC or ECB. `iv` is the initialization vector, random by default, and `aad` is additional authenticated data for GCM.',
    examples: { "length(aes_encrypt('Spark', '0000111122223333'))": '33' },
    takes: [BINARY, BINARY, STRING, STRING, BINARY, BINARY],
    defaults: [...DEFAULTS, DEFAULTS[2]],
    returns: BINARY,
    // Each row needs an initialization vector of its own, even for equal inputs.
    isNondeterministic: true,
    body: encrypt,
  }),
  plainFunction({
    name: 'aes_decrypt',
    parameters: ['input', 'key', 'mode?', 'padding?', 'aad?'],
    doc: 'Decrypts `input` with `key`. `mode`, `padding` and `aad` must be those given to `aes_encrypt`.',
    examples: { "aes_decrypt(aes_encrypt('Spark', '0000111122223333'), '0000111122223333')": 'Spark' },
    takes: [BINARY, BINARY, STRING, STRING, BINARY],
    defaults: DEFAULTS,
    returns: BINARY,
    body: decrypt,
  }),
  rewrittenFunction({
    name: 'try_aes_decrypt',
    parameters: ['input', 'key', 'mode?', 'padding?', 'aad?'],
    doc: 'As `aes_decrypt`, but NULL where that fails.',
    examples: { "try_aes_decrypt(X'00', '0000111122223333')": 'NULL' },
    defaults: DEFAULTS,
    rewrite: (make, args) => make.call('null on error', make.call('aes_decrypt', ...args)),
  }),
];
