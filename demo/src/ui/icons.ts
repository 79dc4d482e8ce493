import { html } from 'lit';

const paths = {
  alert: 'M12 4 2.5 20h19zM12 10v4.5M12 17.3v.2',
  back: 'M19 12H5M11 6l-6 6 6 6',
  bag: 'M5 8h14l1 12H4zM9 11V7a3 3 0 0 1 6 0v4',
  book: 'M12 6.5C10 5 7 4.5 3 5v13c4-.5 7 0 9 1.5 2-1.5 5-2 9-1.5V5c-4-.5-7 0-9 1.5zv13',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  forward: 'M5 12h14M13 6l6 6-6 6',
  gift: 'M3.5 8h17v4h-17zM5 12v8h14v-8M12 8v12M12 8C9 8 7.5 7 7.5 5.5S11 2.5 12 8c1-5.5 4.5-4 4.5-2.5S15 8 12 8',
  lock: 'M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3',
  minus: 'M6 12h12',
  parcel: 'm12 3 8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  plus: 'M6 12h12M12 6v12',
  search: 'M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0zM15.5 15.5 20 20',
};

export type IconName = keyof typeof paths;

export const icon = (name: IconName) =>
  html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${paths[name]} /></svg>`;

export const logo = html`<svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
  <path fill="currentColor" d="M5 1h9l7 7v13a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V3a2 2 0 0 1 2-2z" />
  <path fill="#f0c3a4" d="m14 1 7 7h-5a2 2 0 0 1-2-2z" />
</svg>`;
