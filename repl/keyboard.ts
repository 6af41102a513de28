import { emitKeypressEvents, type Key as NodeKey } from 'node:readline';
import { PassThrough } from 'node:stream';

const [PASTE_START, PASTE_END] = ['\x1b[200~', '\x1b[201~'];
const [MARK_PASTES, STOP_MARKING] = ['\x1b[?2004h', '\x1b[?2004l'];

/** A key by its name, such as `ctrl-a`, `meta-left` or `return`, or else `text` that was typed or pasted. */
export type Key = Readonly<{ name: string; text?: string }>;

function textKey(text: string): Key {
  return { name: 'text', text: text.replace(/\r\n?/g, '\n') };
}

/** Puts the terminal in raw mode and reports its keys. Returns a function that restores the terminal. */
export function listenToKeys(onKey: (key: Key) => void): () => void {
  const { stdin, stdout } = process;
  const typed = new PassThrough();
  let [pasted, isBurst, previous]: [string | undefined, boolean, string | undefined] = [undefined, false, undefined];
  emitKeypressEvents(typed);
  typed.on('keypress', (text: string | undefined, { name = '', ctrl, meta }: NodeKey) => {
    const followsReturn = previous === 'return';
    previous = name;
    if (name === 'enter' && followsReturn) return;
    // A terminal that does not mark pastes still sends them all at once, and their tabs are not for completing.
    if (text !== undefined && !ctrl && !meta && (!/\p{Cc}/u.test(text) || (text === '\t' && isBurst)))
      onKey(textKey(text));
    else
      onKey({
        name: `${ctrl ? 'ctrl-' : meta && name !== 'escape' ? 'meta-' : ''}${name === 'enter' ? 'return' : name}`,
      });
  });
  const take = (data: string): void => {
    if (pasted === undefined) {
      const start = data.indexOf(PASTE_START);
      isBurst = /[\r\n]./s.test(data);
      typed.emit('data', Buffer.from(start < 0 ? data : data.slice(0, start)));
      if (start < 0) return;
      pasted = data.slice(start + PASTE_START.length);
    } else pasted += data;
    const end = pasted.indexOf(PASTE_END);
    if (end < 0) return;
    const [text, rest] = [pasted.slice(0, end), pasted.slice(end + PASTE_END.length)];
    pasted = undefined;
    onKey(textKey(text));
    take(rest);
  };
  const hangUp = (): void => onKey({ name: 'hang-up' });
  stdin.setRawMode(true).setEncoding('utf8').on('data', take).on('end', hangUp).on('error', hangUp);
  stdout.write(MARK_PASTES);
  return () => {
    stdout.write(STOP_MARKING);
    stdin.off('data', take).setRawMode(false).pause();
  };
}
