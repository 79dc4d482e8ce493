export const DOCKS = ['bottom', 'right', 'left'] as const;
export const THEMES = ['auto', 'light', 'dark'] as const;

/** The edge of the window that the panel sits on. */
export type Dock = (typeof DOCKS)[number];
/** `auto` follows the system. */
export type Theme = (typeof THEMES)[number];

/** What the user has chosen in the panel. */
export interface Preferences {
  dock?: Dock;
  theme?: Theme;
  /** Pixels, when docked at the bottom. */
  height?: number;
  /** Pixels, when docked at a side. */
  width?: number;
}

const KEY = 'scopeway-inspector';
const VERSION = 1;

const toSize = (value: unknown) => (typeof value === 'number' && value > 0 ? value : undefined);

/** What is missing, malformed or of another version counts as not chosen. */
export function loadPreferences(): Preferences {
  try {
    const saved = JSON.parse(localStorage.getItem(KEY) ?? '{}') as Record<string, unknown>;
    if (saved.version !== VERSION) return {};
    return {
      dock: DOCKS.find((dock) => dock === saved.dock),
      theme: THEMES.find((theme) => theme === saved.theme),
      height: toSize(saved.height),
      width: toSize(saved.width),
    };
  } catch {
    return {};
  }
}

export function savePreferences(changes: Preferences): void {
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, ...loadPreferences(), ...changes }));
  } catch {
    // Storage may be full or forbidden. The choice still holds until the page is left.
  }
}
