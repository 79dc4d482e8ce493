import { html, nothing } from 'lit';
import { Command } from 'scopeway/commands';
import { ActivatedRoute, inject, routeLink } from 'scopeway/core';
import { Api, type Fields } from '../api/api.js';
import { errorList, field, onSubmit } from '../ui/forms.js';
import { LightElement } from '../ui/light-element.js';
import { AuthCubit } from './auth-cubit.js';

/** Signs in or, where the route's `data` has `isNew`, up. */
export default class AuthPage extends LightElement {
  #api = inject(Api);
  #auth = inject(AuthCubit);
  #isNew = !!inject(ActivatedRoute).data.isNew;

  #submit = Command.createAsync(async (fields: Fields, { signal }) => {
    const user = await (this.#isNew ? this.#api.signUp(fields) : this.#api.signIn(fields));
    if (!signal.aborted) await this.#auth.signIn(user);
  });

  override render() {
    const isNew = this.#isNew;
    const title = isNew ? 'Sign up' : 'Sign in';
    const query = { next: this.watch(ActivatedRoute).query.get('next') };
    const { status, error } = this.watch(this.#submit.results);
    return html`<div class="container narrow">
      <form class="panel form" novalidate @submit=${onSubmit((fields) => this.#submit.run(fields))}>
        <header>
          <h1>${title}</h1>
          ${
            isNew
              ? html`<a ${routeLink('/login', { query })}>Have an account?</a>`
              : html`<a ${routeLink('/register', { query })}>Need an account?</a>`
          }
        </header>
        ${errorList(error)} ${isNew ? field('Username', 'username', { autocomplete: 'nickname' }) : nothing}
        ${field('Email', 'email', { type: 'email', autocomplete: 'email' })}
        ${field('Password', 'password', {
          type: 'password',
          autocomplete: isNew ? 'new-password' : 'current-password',
        })}
        <button type="submit" class="btn btn-primary large" aria-disabled=${status === 'running'}>
          ${title}
        </button>
      </form>
    </div>`;
  }
}
