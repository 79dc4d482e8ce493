import { svg } from 'lit';

const times = (count: number, draw: (index: number) => unknown) =>
  Array.from({ length: count }, (_, index) => draw(index));

const around = (count: number, shape: unknown) =>
  times(count, (index) => svg`<g transform="rotate(${(index * 360) / count})">${shape}</g>`);

const tiled = (
  columns: number,
  rows: number,
  [width, height]: [number, number],
  draw: (index: number) => unknown,
) =>
  times(columns * rows, (index) => {
    const x = 100 + ((index % columns) - (columns - 1) / 2) * width;
    const y = 90 + (Math.floor(index / columns) - (rows - 1) / 2) * height;
    return svg`<g transform="translate(${x} ${y})">${draw(index)}</g>`;
  });

const centred = (...shapes: unknown[]) => tiled(1, 1, [0, 0], () => shapes);

/** The pictures on the covers, 200 by 180. Shapes are in the accent colour; `book-cover` defines the classes. */
const motifs = {
  arches: svg`<path opacity=".35" d="M24 180V88a76 76 0 0 1 152 0v92z" /><path d="M48 180V90a52 52 0 0 1 104 0v90z" />
    <path class="ink" d="M74 180 90 98h20l16 82z" /><circle class="ink" cx="100" cy="83" r="11" />`,
  bolt: svg`${centred(times(3, (index) => svg`<circle class="line" opacity=".3" r=${40 + index * 16} />`))}
    <path d="m120 8-56 94h32l-16 70 58-98h-33z" />`,
  compass: (paper: string) =>
    centred(
      svg`<circle class="line" r="54" /><g transform="rotate(45)">${around(4, svg`<path d="M0-48 10 0h-20z" />`)}</g>`,
      around(4, svg`<path class="ink" d="M0-74 12-12 0 0l-12-12z" />`),
      svg`<circle fill=${paper} r="5" />`,
    ),
  dial: centred(
    svg`<circle r="68" />`,
    around(12, svg`<path class="ink" d="M-1.5-62h3v11h-3z" />`),
    svg`<path class="ink" d="M-3 2-24-30 3-2zM-2-3l46-20L2 3z" /><circle class="ink" r="5" />`,
  ),
  diamonds: tiled(
    5,
    3,
    [40, 48],
    (index) => svg`<path class=${index % 2 ? 'ink' : ''} d="M0-6 20 18 0 42-20 18z" />`,
  ),
  fan: svg`<g transform="translate(100 140)">
    ${times(9, (index) => svg`<path class=${index % 2 ? 'ink' : ''} transform="rotate(${index * 15 - 60})" d="M0 14-10-82Q0-102 10-82z" />`)}
    <circle cy="4" r="12" /></g>`,
  castle: svg`<circle class="ink" cx="100" cy="82" r="62" />
    <path d="M0 180v-22l34-12v-34l10-22 10 22v20h20V84l13-40 13 40v34h18V98l11-28 11 28v36h16v-14l8-16 8 16v30l28 10v20z" />`,
  flowers: tiled(2, 2, [80, 80], (index) => [
    around(6 + index, svg`<ellipse opacity=${index % 3 ? 0.65 : 1} cy="-20" rx="8" ry="15" />`),
    svg`<circle class="ink" r="8" />`,
  ]),
  houses: tiled(
    4,
    3,
    [44, 54],
    (index) => svg`<path class=${index % 3 ? '' : 'ink'} d="M-18 24V-6L0-24 18-6v30H5V8H-5v16z" />`,
  ),
  paw: (paper: string) =>
    centred(
      svg`<circle r="66" /><path fill=${paper} d="M0-2c14 0 16 12 26 20s2 24-10 22-20-2-32 0-20-14-10-22S-14-2 0-2" />`,
      [-52, -18, 18, 52].map(
        (angle) => svg`<ellipse fill=${paper} transform="rotate(${angle} 0 16)" cy="-28" rx="9.5" ry="14" />`,
      ),
    ),
  peaks: svg`<circle class="ink" cx="146" cy="44" r="24" /><path d="M0 180v-50l66-86 52 72 26-30 56 62v32z" />
    <path class="ink" d="m66 44 24 33-15-5-9 12-9-12-17 6z" />`,
  rain: svg`${tiled(7, 3, [30, 40], (index) => svg`<path class="line" d="m8 ${index % 2 ? -34 : -18}-16 26" />`)}
    <path d="M0 180v-26q60-44 120-20t80 6v40z" /><path class="ink" d="M58 134v-18l13-12 13 12v16z" />`,
  reeds: svg`<circle class="ink" opacity=".12" cx="100" cy="96" r="70" />${times(7, (index) => {
    const top = 26 + ((index * 37) % 60);
    return svg`<path class="line" d="M${34 + index * 22} 180V${top - 10}" />
      <rect class=${index % 2 ? '' : 'ink'} x=${29 + index * 22} y=${top} width="10" height="36" rx="5" />`;
  })}`,
  rings: (
    paper: string,
  ) => svg`<circle cx="74" cy="90" r="52" /><circle class="ink" cx="126" cy="90" r="52" />
    <path fill=${paper} d="M100 45a52 52 0 0 1 0 90 52 52 0 0 1 0-90" />`,
  road: svg`<path class="ink" d="M72 66V42l6-12 6 12v8h8V24l8-18 8 18v26h8V38l6-12 6 12v28z" />
    <path d="M96 70h8c44 24-24 36 66 110H70C40 116 126 96 96 70" />`,
  sails: tiled(
    3,
    1,
    [60, 0],
    (index) => svg`<g transform="translate(0 ${index % 2 ? -22 : 14})">
    <path d="M-2-50v70h-22zM2-34l20 54H2z" /><path class="ink" d="M-27 25h54l-10 13h-34z" />
    <path class="line" d="M-24 50q6-6 12 0t12 0 12 0 12 0" /></g>`,
  ),
  waves: (
    paper: string,
  ) => svg`<path class="ink" d="M86 130c4-24 4-38 2-50-26-2-44-18-46-46 22 14 44 6 58 26 14-20 36-12 58-26-2 28-20 44-46 46-2 12 0 26 6 50z" />
    ${times(3, (index) => {
      const wave = `M${index % 2 ? -20 : 0} ${116 + index * 20}${'q20 18 40 0'.repeat(6)}V180H-20z`;
      return svg`<path fill=${paper} d=${wave} /><path opacity=${0.5 + index * 0.25} d=${wave} />`;
    })}`,
  windows: tiled(
    4,
    3,
    [42, 54],
    (index) =>
      svg`<path opacity=${index === 2 ? 1 : 0.18} class=${index === 2 ? '' : 'ink'} d="M-13 21V-8a13 13 0 0 1 26 0v29z" />`,
  ),
};

export type Motif = keyof typeof motifs;

export function drawMotif(name: Motif, paper: string) {
  const motif = motifs[name];
  return typeof motif === 'function' ? motif(paper) : motif;
}
