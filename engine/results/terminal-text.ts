const NAMED_ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);
const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/gu;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/gu;

/** Spells out control characters and changes of direction, so that data cannot drive a terminal. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) => NAMED_ESCAPES.get(control) ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** How many columns of a terminal the text takes. */
export function displayWidth(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : Array.from(text.replace(INVISIBLE, '').replace(WIDE, '  ')).length;
}
