// What the user has typed or chosen before the app's code arrived. A `.value` binding would overwrite it, and the app
// has not heard of it.
import { innermost } from '../router/features/flat-tree.js';
import { elementsIn } from './page.js';

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** Each control that the user has changed, with the function that gives a control that change. */
const changes = new Map<Control, (target: Control) => void>();

/** The control that had the focus when it was last noted. */
let inUse: Control | undefined;

const isControl = (element: Element): element is Control =>
  /^(input|textarea|select)$/.test(element.localName);
const isChoice = (control: Control) => /^(checkbox|radio)$/.test(control.type);

function changeOf(control: Control): ((target: Control) => void) | undefined {
  if (control instanceof HTMLSelectElement) {
    const { options, multiple, selectedIndex } = control;
    const all = [...options];
    const preset = all.findLast((each) => each.defaultSelected) ?? all.find((each) => !each.disabled);
    const isChanged = multiple
      ? all.some((each) => each.selected !== each.defaultSelected)
      : selectedIndex >= 0 && options[selectedIndex] !== preset;
    const chosen = [...control.selectedOptions].map(({ value }) => value);
    const choose = (target: Control) => {
      for (const option of (target as HTMLSelectElement).options)
        option.selected = chosen.includes(option.value);
    };
    return isChanged ? choose : undefined;
  }
  if (isChoice(control)) {
    const { checked, defaultChecked, type } = control as HTMLInputElement;
    // Only the radio button that was chosen hears of it.
    const isChanged = checked !== defaultChecked && (checked || type === 'checkbox');
    return isChanged ? (target) => void ((target as HTMLInputElement).checked = checked) : undefined;
  }

  const { value, selectionStart, selectionEnd } = control as HTMLInputElement;
  if (value === untouchedValue(control)) return undefined;
  return (target) => {
    if (target.value === value || target.type === 'file') return;
    target.value = value;
    if (selectionStart !== null) (target as HTMLInputElement).setSelectionRange(selectionStart, selectionEnd);
  };
}

/** Not `defaultValue`: a slider or a colour has a value without being given one. */
function untouchedValue(control: Control): string {
  const form = document.createElement('form');
  const twin = form.appendChild(control.cloneNode(true) as Control);
  form.reset();
  return twin.value;
}

/** Notes the changes among these elements, or at any depth below this node. Returns the function that restores them. */
export function noteInput(among: Element[] | ParentNode): () => void {
  const controls = [...(Array.isArray(among) ? among : elementsIn(among))].filter(isControl);
  const focused = innermost('activeElement');
  for (const control of controls) {
    if (control === focused) inUse = control;
    const change = !changes.has(control) && changeOf(control);
    if (!change) continue;
    changes.set(control, change);
    // From now on the app hears for itself.
    control.addEventListener('input', () => changes.delete(control), { once: true });
  }
  return () => controls.forEach((control) => changes.get(control)?.(control));
}

const identityOf = (control: Control) =>
  JSON.stringify([control.type, control.id, control.name, isChoice(control) && control.value]);

/** Tells the app of each change, as if it had just been made. One to a control that was drawn afresh moves to its successor. */
export function replayInput(shell: Element, isSamePage: boolean): void {
  for (const [control, change] of changes) {
    changes.delete(control);
    const [target, rival] = control.isConnected
      ? [control]
      : [...elementsIn(shell)].filter(isControl).filter((each) => identityOf(each) === identityOf(control));
    if (!target || rival || (target !== control && !isSamePage)) continue;
    if (control === inUse && target !== control && document.activeElement === document.body)
      target.focus({ preventScroll: true });
    change(target);
    target.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
    // A text field that is being typed in sends its own, when it is left.
    if (!target.matches(':focus:read-write')) target.dispatchEvent(new Event('change', { bubbles: true }));
  }
  inUse = undefined;
}
