import { type ReactiveController, type ReactiveControllerHost, type TemplateResult, html } from 'lit';
import { DOCKS, type Dock, loadPreferences, savePreferences } from './preferences.js';

const SMALLEST = { height: 180, width: 300 };
/** Pixels of the page that stay in sight, so that the edge can be grabbed again. */
const MARGIN = 32;
const KEY_STEP = 24;
/** Narrower windows have no room for a panel at the side. */
const SIDE_DOCK_WIDTH = 640;

type Host = ReactiveControllerHost & { dock: Dock; open: boolean };

/** Where the panel sits and how large it is. */
export class Docking implements ReactiveController {
  #host: Host;
  #sizes = { height: 360, width: 460 };
  #published: string | undefined;

  constructor(host: Host) {
    (this.#host = host).addController(this);
  }

  get hasRoomAtSides(): boolean {
    return innerWidth >= SIDE_DOCK_WIDTH;
  }

  get edge(): Dock {
    return (this.hasRoomAtSides && DOCKS.find((dock) => dock === this.#host.dock)) || 'bottom';
  }

  get size(): number {
    return Math.round(Math.min(this.#largest, Math.max(SMALLEST[this.#axis], this.#sizes[this.#axis])));
  }

  get #axis(): 'height' | 'width' {
    return this.edge === 'bottom' ? 'height' : 'width';
  }

  get #largest(): number {
    return (this.#axis === 'height' ? innerHeight : innerWidth) - MARGIN;
  }

  hostConnected(): void {
    const { height = this.#sizes.height, width = this.#sizes.width } = loadPreferences();
    this.#sizes = { height, width };
    addEventListener('resize', this.#update);
  }

  hostDisconnected(): void {
    removeEventListener('resize', this.#update);
    this.#publish(false);
  }

  hostUpdated(): void {
    this.#publish(this.#host.open && (this.#host as Host & Element).isConnected);
  }

  renderHandle(): TemplateResult {
    return html`<div
      class="handle"
      role="separator"
      tabindex="0"
      aria-label="Resize the inspector"
      aria-orientation=${this.edge === 'bottom' ? 'horizontal' : 'vertical'}
      aria-valuemin=${SMALLEST[this.#axis]}
      aria-valuemax=${this.#largest}
      aria-valuenow=${this.size}
      @pointerdown=${this.#grab}
      @pointermove=${this.#drag}
      @keydown=${this.#nudge}
    ></div>`;
  }

  #update = () => this.#host.requestUpdate();

  #grab = (event: PointerEvent) => (event.target as Element).setPointerCapture(event.pointerId);

  #drag = ({ target, pointerId, clientX, clientY }: PointerEvent) => {
    if (!(target as Element).hasPointerCapture(pointerId)) return;
    this.#resize({ bottom: innerHeight - clientY, right: innerWidth - clientX, left: clientX }[this.edge]);
  };

  #nudge = (event: KeyboardEvent) => {
    const [grow, shrink] = { bottom: ['Up', 'Down'], right: ['Left', 'Right'], left: ['Right', 'Left'] }[
      this.edge
    ];
    const steps = {
      [`Arrow${grow}`]: KEY_STEP,
      [`Arrow${shrink}`]: -KEY_STEP,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[event.key];
    if (!step) return;
    event.preventDefault();
    this.#resize(this.size + step);
  };

  #resize(size: number): void {
    this.#sizes[this.#axis] = size;
    savePreferences({ [this.#axis]: (this.#sizes[this.#axis] = this.size) });
    this.#update();
  }

  /** Tells the page's CSS how much the panel covers, so that the page can make room if it likes. */
  #publish(isOpen: boolean): void {
    const { style } = document.documentElement;
    const property = isOpen ? `--scope-inspector-${this.edge}` : undefined;
    if (this.#published && this.#published !== property) style.removeProperty(this.#published);
    if (property) style.setProperty(property, `${this.size}px`);
    this.#published = property;
  }
}
