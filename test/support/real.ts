/** Which button a click uses, and which keys are held meanwhile. */
export interface ClickOptions {
  button?: 'left' | 'middle' | 'right';
  modifiers?: ('Alt' | 'Control' | 'Meta' | 'Shift')[];
}

// Taken now, because a test may replace it.
const send = fetch.bind(window);

async function perform(action: string, details: object): Promise<void> {
  const body = JSON.stringify({ action, ...details });
  const response = await send(`${location.origin}/__real`, { method: 'POST', body });
  const { error } = (await response.json()) as { error?: string };
  if (error) throw new Error(`real.${action} failed: ${error}`);
}

/** The middle of an element in the test page's viewport, through any frames around it. */
function middleOf(element: Element): [x: number, y: number] {
  const box = element.getClientRects()[0];
  if (!box) throw new Error(`real.clickOn: <${element.localName}> is not rendered.`);
  let x = box.left + box.width / 2;
  let y = box.top + box.height / 2;
  for (let view = element.ownerDocument.defaultView!; view !== window;) {
    const frame = view.frameElement!;
    const { left, top } = frame.getBoundingClientRect();
    x += left + frame.clientLeft;
    y += top + frame.clientTop;
    view = frame.ownerDocument.defaultView!;
  }
  return [x, y];
}

/** Trusted input from the browser's driver: it is hit-tested, moves focus and has default actions. */
export const real = {
  /** Clicks at a point of the viewport. */
  click: (x: number, y: number, options?: ClickOptions) =>
    perform('click', { x: Math.round(x), y: Math.round(y), ...options }),
  /** Clicks where the element is, scrolling to it if need be. Whatever covers it gets the click. */
  async clickOn(element: Element, options?: ClickOptions): Promise<void> {
    element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
    await real.click(...middleOf(element), options);
  },
  /** Presses a key or a chord: `'Enter'`, `'ArrowDown'`, `'Shift+Tab'`. */
  press: (key: string) => perform('press', { key }),
  /** Types into whatever has focus. */
  type: (text: string) => perform('type', { text }),
};
