/** The one file that loads ink. It is a bundle of its own, so that scripts never do. */
import { Box, render, Text, useCursor, useStdout } from 'ink';
import { createElement, type ReactNode } from 'react';

/** What stands below the output. It must be shorter than the terminal, or ink clears the scrollback. */
export type Prompt = Readonly<{ lines: readonly string[]; cursor?: Readonly<{ x: number; y: number }> }>;

export interface Screen {
  show(prompt: Prompt): void;
  /** Erases the prompt. Await it before `print`: ink redraws asynchronously, and would bring the prompt back. */
  hide(): Promise<void>;
  /** Writes above the prompt, into the terminal's scrollback. */
  print(text: string): void;
  close(): void;
}

export type MountScreen = () => Screen;

type Writer = { write(text: string): void };

/** Hands ink's `write` to `writer`, because only that erases the prompt before it prints. */
function View({ lines, cursor, writer }: Prompt & Readonly<{ writer: Writer }>): ReactNode {
  writer.write = useStdout().write;
  useCursor().setCursorPosition(cursor);
  return createElement(
    Box,
    { flexDirection: 'column' },
    ...lines.map((line) => createElement(Text, { wrap: 'truncate' }, line || ' ')),
  );
}

export const mountScreen: MountScreen = () => {
  const writer: Writer = { write: (text) => process.stdout.write(text) };
  let onDrawn = (): void => {};
  const ink = render(createElement(View, { lines: [], writer }), {
    exitOnCtrlC: false,
    patchConsole: false,
    maxFps: 120,
    onRender: () => onDrawn(),
  });
  return {
    show: (prompt) => ink.rerender(createElement(View, { ...prompt, writer })),
    hide: () =>
      new Promise((resolve) => {
        onDrawn = resolve;
        ink.rerender(createElement(View, { lines: [], writer }));
      }),
    print: (text) => writer.write(text),
    close() {
      ink.clear();
      ink.unmount();
    },
  };
};
