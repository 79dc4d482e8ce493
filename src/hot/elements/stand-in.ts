// A tag can be defined once, so it is given a class that only stands in. Each element is made by the tag's class of
// the moment, and has that class's own prototype and private fields for as long as it lives.

type Callbacks = Record<string, ((...args: unknown[]) => unknown) | undefined>;
export type ElementClass = CustomElementConstructor & {
  observedAttributes?: Iterable<string>;
  formAssociated?: boolean;
};

export interface Tag {
  readonly name: string;
  current: ElementClass;
  /** Its elements that are in a document. */
  readonly connected: Set<HTMLElement>;
}

const CALLBACKS = [
  'adopted',
  'attributeChanged',
  'formAssociated',
  'formDisabled',
  'formReset',
  'formStateRestore',
];

/** By each class that a tag has had. */
const standIns = new WeakMap<object, CustomElementConstructor>();

/** Read as a class is defined, as the browser reads them. Hydration relies on that. */
const callbacksOf = new WeakMap<object, Callbacks>();

/** Takes the place of `HTMLElement` above the app's classes, so that `super()` finds the tag of one that has none. */
function Base(): HTMLElement {
  const standIn = standIns.get(new.target);
  const element = Reflect.construct(HTMLElement, [], standIn ?? new.target) as HTMLElement;
  return standIn ? (Object.setPrototypeOf(element, new.target.prototype as object) as HTMLElement) : element;
}

/** The class in its line that extends `HTMLElement`, if the line is made of classes that call `super`. */
function rootOf(type: object): object | undefined {
  const parent = Object.getPrototypeOf(type) as object | null;
  return parent === HTMLElement || parent === Base ? type : parent ? rootOf(parent) : undefined;
}

export const canStandIn = (type: unknown): type is ElementClass =>
  typeof type === 'function' && !!rootOf(type);

export function attach(type: ElementClass, standIn: CustomElementConstructor): void {
  // Not sooner: a worker loads this module too, and has no elements.
  Object.setPrototypeOf(Base, HTMLElement);
  Base.prototype = HTMLElement.prototype;
  Object.setPrototypeOf(rootOf(type), Base);
  standIns.set(type, standIn);
  const names = ['connected', 'disconnected', 'connectedMove', ...CALLBACKS];
  const read = (name: string) => [name, (type.prototype as Callbacks)[`${name}Callback`]] as const;
  callbacksOf.set(type, Object.fromEntries(names.map(read)));
}

/** `onOutdated` hears of an element of an earlier class that comes back into the document. */
export function standInFor(tag: Tag, onOutdated: () => void): CustomElementConstructor {
  const observed = [...(tag.current.observedAttributes ?? [])];
  const call = (element: HTMLElement, name: string, ...args: unknown[]) =>
    callbacksOf.get(element.constructor)?.[name]?.apply(element, args);
  const wanted = (element: Element) => [...((element.constructor as ElementClass).observedAttributes ?? [])];
  const observers = new WeakSet<HTMLElement>();

  /** The browser asks once which attributes to report, so those that an edit has added are followed from here. */
  function followAdded(element: HTMLElement): void {
    const attributeFilter = wanted(element).filter((name) => !observed.includes(name));
    if (!attributeFilter.length || observers.has(element)) return;
    observers.add(element);
    const tell = (name: string, old: string | null) =>
      call(element, 'attributeChanged', name, old, element.getAttribute(name));
    for (const name of attributeFilter) if (element.hasAttribute(name)) tell(name, null);
    const hear = (records: MutationRecord[]) =>
      records.forEach((each) => tell(each.attributeName as string, each.oldValue));
    new MutationObserver(hear).observe(element, { attributeFilter, attributeOldValue: true });
  }

  const StandIn = function () {
    return new tag.current();
  };
  const callbacks: Record<string, (this: HTMLElement, ...args: never[]) => unknown> = {
    connectedCallback() {
      tag.connected.add(this);
      if (this.constructor !== tag.current) onOutdated();
      followAdded(this);
      call(this, 'connected');
    },
    disconnectedCallback() {
      tag.connected.delete(this);
      call(this, 'disconnected');
    },
    connectedMoveCallback() {
      if ('connectedMoveCallback' in this) call(this, 'connectedMove');
      else for (const name of ['disconnected', 'connected']) call(this, name);
    },
  };
  for (const name of CALLBACKS) {
    callbacks[`${name}Callback`] = function (...args: unknown[]) {
      if (name !== 'attributeChanged' || wanted(this).includes(args[0] as string)) call(this, name, ...args);
    };
  }
  StandIn.prototype = Object.assign(Object.create(HTMLElement.prototype) as object, callbacks);
  const { formAssociated, disabledFeatures } = tag.current as ElementClass & { disabledFeatures?: unknown };
  return Object.assign(StandIn, { observedAttributes: observed, formAssociated, disabledFeatures }) as never;
}
