/** Content that is late gets this many further tries, this many milliseconds apart. */
const RETRIES = 20;
const RETRY_DELAY = 50;

/** Every element on show, by a path that its successor will have too. */
function byPath(parent: ParentNode = document, path = '', found = new Map<string, Element>()) {
  const counts = new Map<string, number>();
  for (const child of parent.children) {
    if ((child as HTMLElement).inert) continue;
    const count = counts.get(child.localName) ?? 0;
    counts.set(child.localName, count + 1);
    const own = `${path}/${child.localName}:${count}`;
    found.set(own, child);
    if (child.shadowRoot) byPath(child.shadowRoot, `${own}#`, found);
    byPath(child, own, found);
  }
  return found;
}

let timer: ReturnType<typeof setTimeout> | undefined;

/** Notes how far everything is scrolled. Returns the function that puts it back, in new elements too. */
export function noteScroll(): () => void {
  clearTimeout(timer);
  const { href } = location;
  const positions = [...byPath()].flatMap(([path, { scrollLeft: left, scrollTop: top }]) =>
    left || top ? { path, left, top } : [],
  );
  const listening = new AbortController();
  for (const type of ['wheel', 'pointerdown', 'keydown'])
    addEventListener(type, () => listening.abort(), {
      capture: true,
      passive: true,
      signal: listening.signal,
    });

  function restore(wanted = positions, retries = RETRIES): void {
    if (listening.signal.aborted || !wanted.length || !retries || location.href !== href)
      return listening.abort();
    const elements = byPath();
    const short = wanted.filter(({ path, left, top }) => {
      const element = elements.get(path);
      element?.scrollTo({ left, top, behavior: 'instant' });
      return !element || Math.hypot(element.scrollLeft - left, element.scrollTop - top) > 1;
    });
    if (short.length) timer = setTimeout(() => restore(short, retries - 1), RETRY_DELAY);
    else listening.abort();
  }
  return () => restore();
}
