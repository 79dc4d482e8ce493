import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { WatchingElement, inject } from 'scopeway';
import { Command, renderResult } from 'scopeway/commands';
import { messageOf } from '../ui/format.js';
import { baseStyles, formStyles } from '../ui/styles.js';
import { AuthCubit } from './auth-cubit.js';
import type { User } from './user.js';

@customElement('sign-in-page')
export class SignInPage extends WatchingElement {
  #auth = inject(AuthCubit);
  #signIn = Command.createAsync((user: User) => this.#auth.signIn(user), { name: 'sign in' });

  #submit(event: SubmitEvent) {
    event.preventDefault();
    const form = new FormData(event.target as HTMLFormElement);
    this.#signIn.run({ name: (form.get('name') as string).trim(), isStaff: form.has('staff') });
  }

  override render() {
    const result = this.watch(this.#signIn.results);
    return html`<form class="card stack" @submit=${(event: SubmitEvent) => this.#submit(event)}>
      <h1>Sign in</h1>
      <p class="muted">Any name will do, and there is no password. Your cart comes with you.</p>
      <label class="field">
        Your name
        <input name="name" autocomplete="name" required pattern=".*\\S.*" maxlength="40" />
      </label>
      <label class="choice">
        <input type="checkbox" name="staff" />
        <span><b>I work here</b> <span class="muted small">Opens the admin pages</span></span>
      </label>
      ${renderResult(result, {
        error: (error) =>
          html`<p class="message bad" role="alert">You could not be signed in. ${messageOf(error)}</p>`,
      })}
      <button class="button primary" aria-disabled=${result.status === 'running'}>Continue</button>
    </form>`;
  }

  static override styles = [
    baseStyles,
    formStyles,
    css`
      form.card {
        max-width: 27rem;
        margin: clamp(0rem, 2vw, 1.5rem) auto 0;
        padding: clamp(1.25rem, 5vw, 2.25rem);
      }
      h1 {
        margin-bottom: -0.6rem;
      }
    `,
  ];
}
