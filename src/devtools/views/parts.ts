import { type SVGTemplateResult, type TemplateResult, html, svg } from 'lit';
import type { BindingRow, Survey } from '../survey.js';

/** What the views share with the element around them. */
export interface ViewContext {
  readonly survey: Survey;
  /** In lower case. */
  readonly filter: string;
  /** The id of a scope or binding, or the node of a page, guard or hook. */
  readonly selected: string | undefined;
  readonly select: (id: string | undefined) => void;
}

const ICONS = {
  logo: svg`<rect x="1.75" y="1.75" width="12.5" height="12.5" rx="3.5"/><rect x="6.5" y="6.5" width="5" height="5" rx="1.5" fill="currentColor" stroke="none"/>`,
  chevron: svg`<path d="m6 4 4 4-4 4"/>`,
  close: svg`<path d="m4 4 8 8m0-8-8 8"/>`,
  search: svg`<circle cx="7" cy="7" r="4.25"/><path d="m10.25 10.25 3.25 3.25"/>`,
  export: svg`<path d="M8 2.5v7.5M5 7.25 8 10l3-2.75M3 13.25h10"/>`,
  auto: svg`<circle cx="8" cy="8" r="5.5"/><path d="M8 2.5a5.5 5.5 0 0 1 0 11z" fill="currentColor"/>`,
  light: svg`<circle cx="8" cy="8" r="2.75"/><path d="M8 1.5v1m0 11v1M1.5 8h1m11 0h1M3.4 3.4l.7.7m7.8 7.8.7.7m0-9.2-.7.7M4.1 11.9l-.7.7"/>`,
  dark: svg`<path d="M13.25 9.5A5.5 5.5 0 1 1 6.5 2.75a4.9 4.9 0 0 0 6.75 6.75z"/>`,
  bottom: svg`<rect x="2" y="2.75" width="12" height="10.5" rx="2"/><path d="M2.5 10h11v2.75h-11z" fill="currentColor"/>`,
  right: svg`<rect x="2" y="2.75" width="12" height="10.5" rx="2"/><path d="M10.5 3.25h3v9.5h-3z" fill="currentColor"/>`,
  left: svg`<rect x="2" y="2.75" width="12" height="10.5" rx="2"/><path d="M2.5 3.25h3v9.5h-3z" fill="currentColor"/>`,
} satisfies Record<string, SVGTemplateResult>;

export type IconName = keyof typeof ICONS;

export const icon = (name: IconName): TemplateResult =>
  html`<svg class="icon ${name}-icon" viewBox="0 0 16 16" aria-hidden="true">${ICONS[name]}</svg>`;

export const iconButton = (name: IconName, label: string, onClick: (event: Event) => void): TemplateResult =>
  html`<button class="tool" aria-label=${label} title=${label} @click=${onClick}>${icon(name)}</button>`;

/** A status in words. Its colour comes from the word. */
export const chip = (word: string, tone = word): TemplateResult =>
  html`<span class="chip" data-tone=${tone}>${word}</span>`;

export const emptyState = (title: string, hint: string): TemplateResult =>
  html`<div class="empty"><strong>${title}</strong><span>${hint}</span></div>`;

export const noMatch = (): TemplateResult => emptyState('Nothing matches', 'Change or clear the filter.');

export const matches = (filter: string, ...texts: (string | undefined)[]): boolean =>
  texts.some((text) => text?.toLowerCase().includes(filter));

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function duration(milliseconds: number): string {
  if (milliseconds < 1) return '<1 ms';
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 60_000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${Math.round(milliseconds / 60_000)} min`;
}

/** The time of day of a `performance.now()`. */
export const clockTime = (time: number): string =>
  new Date(performance.timeOrigin + time).toTimeString().slice(0, 8);

const KINDS: Partial<Record<BindingRow['kind'], string>> = {
  lazySingleton: 'lazy',
  cachedFactory: 'cached factory',
};

export const kindOf = ({ kind, async, aliasOf }: BindingRow): string =>
  aliasOf ? `alias of ${aliasOf}` : `${KINDS[kind] ?? kind}${async ? ' async' : ''}`;

/** Factories and aliases hold no instance, so "not made" would mislead. */
export const stateOf = ({ kind, state }: BindingRow): string =>
  kind === 'factory' || kind === 'cachedFactory' || kind === 'alias' ? 'on demand' : state.replace('-', ' ');
