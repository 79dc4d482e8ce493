export const DOCKS = ['bottom', 'right', 'left'] as const;
export const TABS = ['Scopes', 'Timeline', 'Graph', 'Leaks'] as const;
export const THEMES = ['auto', 'light', 'dark'] as const;

/** The edge of the window that the panel sits on. */
export type Dock = (typeof DOCKS)[number];
/** `auto` follows the system. */
export type Theme = (typeof THEMES)[number];
export type Tab = (typeof TABS)[number];

/** What the user has chosen in the panel. */
export interface Preferences {
  dock?: Dock;
  theme?: Theme;
  /** Pixels, when docked at the bottom. */
  height?: number;
  /** Pixels, when docked at a side. */
  width?: number;
  /** The user opened the panel, and it has not been closed since. */
  open?: true;
  tab?: Tab;
}

const KEY = 'scopeway-inspector';
const VERSION = 1;

const toSize = (value: unknown) => (typeof value === 'number' && value > 0 ? value : undefined);

function read(): Record<string, unknown> {
  try {
    return { ...(JSON.parse(localStorage.getItem(KEY) ?? '{}') as object) };
  } catch {
    return {};
  }
}

/** What is missing, malformed or of another version counts as not chosen. */
export function loadPreferences(): Preferences {
  const saved = read();
  if (saved.version !== VERSION) return {};
  return {
    dock: DOCKS.find((dock) => dock === saved.dock),
    theme: THEMES.find((theme) => theme === saved.theme),
    height: toSize(saved.height),
    width: toSize(saved.width),
    open: saved.open === true || undefined,
    tab: TABS.find((tab) => tab === saved.tab),
  };
}

/** What a newer version wrote is left as it is. */
export function savePreferences(changes: Preferences): void {
  if (Number(read().version) > VERSION) return;
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...loadPreferences(), ...changes }));
  } catch {
    // Storage may be full or forbidden. The choice still holds until the page is left.
  }
}
