// Shorter values would blot out ordinary text, and are no protection anyway.
const MIN_SECRET_LENGTH = 4;
const BLOT = "[secret]";

/** Whether a parameter or header of this name usually carries a credential. */
export function isSecretName(name: string): boolean {
  return /key|token|secret|passw|auth|appid|app_id|signature|^sig$|cookie|credential/i.test(name);
}

/** Each secret in the spellings under which a URL or a JSON reply may repeat it, longest first. */
export function spellingsOf(secrets: readonly string[]): string[] {
  const spelled = secrets
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .flatMap((secret) => [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)]);
  return [...new Set(spelled)].sort((a, b) => b.length - a.length);
}

export function redact(text: string, spellings: readonly string[]): string {
  return spellings.reduce((clean, secret) => clean.replaceAll(secret, BLOT), text);
}

export function redactBytes(bytes: Uint8Array, spellings: readonly string[]): Uint8Array {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const found = spellings.filter((secret) => buffer.includes(secret));
  if (found.length === 0) return bytes;
  const asBytes = found.map((secret) => Buffer.from(secret).toString("latin1"));
  return Buffer.from(redact(buffer.toString("latin1"), asBytes), "latin1");
}
