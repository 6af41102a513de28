/** Keeps secrets out of messages and the shell's history. */

export function maskSecret(secret: string): string {
  return '*'.repeat(secret.length);
}

/** Hides the token of any connection string in a text, and keeps the text's length. */
export function withoutTokens(text: string): string {
  return text.replace(
    /((?:sc:\/\/\S*?|;|--)token=)([^\s;'"`]+)/gi,
    (_, before: string, token: string) => before + maskSecret(token),
  );
}
