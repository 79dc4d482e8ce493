const MODIFIERS = { alt: 'altKey', control: 'ctrlKey', meta: 'metaKey', shift: 'shiftKey' } as const;

/** Whether a key press is a shortcut that is spelt as in `aria-keyshortcuts`, such as `Alt+Shift+S`. */
export function isShortcut(event: KeyboardEvent, shortcut: string | null): boolean {
  const parts = (shortcut ?? '').toLowerCase().replace('ctrl', 'control').split('+');
  const key = parts.pop();
  // With Alt or Shift a key may type something else, and only then does its position count.
  const typed = /^[a-z\d]$/i.test(event.key)
    ? [event.key]
    : [event.key, event.code?.replace(/^(Key|Digit)/, '')];
  return (
    !!key &&
    typed.some((each) => each?.toLowerCase() === key) &&
    Object.entries(MODIFIERS).every(([name, flag]) => event[flag] === parts.includes(name))
  );
}

/** Where a key moves in a list, if it is one that does. It then keeps the key from scrolling the page. */
export function moveInList(
  event: KeyboardEvent,
  index: number,
  length: number,
  direction: 'vertical' | 'horizontal' = 'vertical',
): number | undefined {
  const steps: Record<string, number> =
    direction === 'vertical'
      ? { ArrowUp: index - 1, ArrowDown: index + 1, PageUp: index - 10, PageDown: index + 10 }
      : { ArrowLeft: (index + length - 1) % length, ArrowRight: (index + 1) % length };
  const target = { Home: 0, End: length - 1, ...steps }[event.key];
  if (target === undefined || !length || event.altKey || event.metaKey || event.ctrlKey) return undefined;
  event.preventDefault();
  return Math.max(0, Math.min(length - 1, target));
}
