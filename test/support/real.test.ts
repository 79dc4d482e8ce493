import { expect, fixture, html } from '@open-wc/testing';
import { real } from './real.js';

describe('real input', () => {
  it('clicks with a button and modifiers, wherever the address has moved', async () => {
    const button = await fixture(html`<button>Go</button>`);
    const seen: unknown[] = [];
    button.addEventListener('mousedown', (event) => {
      const { isTrusted, button, shiftKey } = event as MouseEvent;
      seen.push([isTrusted, button, shiftKey]);
    });
    const address = location.href;
    history.replaceState(null, '', '/else/where');
    await real.clickOn(button, { modifiers: ['Shift'] });
    await real.clickOn(button, { button: 'middle' });
    history.replaceState(null, '', address);
    expect(seen).to.eql([
      [true, 0, true],
      [true, 1, false],
    ]);
  });

  it('types, and presses keys and chords', async () => {
    const [first, second] = (await fixture(html`<p><input /><input /></p>`)).querySelectorAll('input');
    await real.clickOn(second!);
    await real.type('Hi!');
    await real.press('Backspace');
    await real.press('Shift+Tab');
    expect(second!.value).to.equal('Hi');
    expect(document.activeElement === first).to.equal(true);
  });

  it('reaches into a frame that shows the blank page', async () => {
    const frame = await fixture<HTMLIFrameElement>(html`<iframe style="margin: 60px"></iframe>`);
    frame.src = '/__blank?page=1';
    await new Promise((loaded) => (frame.onload = () => frame.contentDocument!.title && loaded(null)));
    frame.contentDocument!.body.innerHTML = '<input type="checkbox">';
    const box = frame.contentDocument!.querySelector('input')!;
    await real.clickOn(box);
    expect(box.checked).to.equal(true);
  });
});
