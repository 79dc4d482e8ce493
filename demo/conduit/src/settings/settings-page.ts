import { html } from 'lit';
import { Command } from 'scopeway/commands';
import { Router, inject } from 'scopeway/core';
import type { Fields } from '../api/api.js';
import { Changes } from '../api/changes.js';
import { AuthCubit } from '../auth/auth-cubit.js';
import { Session } from '../auth/session.js';
import { errorList, field, onSubmit } from '../ui/forms.js';
import { LightElement } from '../ui/light-element.js';

export default class SettingsPage extends LightElement {
  #auth = inject(AuthCubit);
  #changes = inject(Changes);
  #router = inject(Router);
  #session = inject(Session);

  #save = Command.createAsync(async ({ password, ...rest }: Fields, { signal }) => {
    const user = await this.#changes.updateUser(password ? { ...rest, password } : rest);
    this.#session.emit(user);
    if (!signal.aborted)
      await this.#router.navigate('/profile/:username', { params: { username: user.username } });
  });

  #signOut = () => {
    // In this order: the pop starts the navigation under way again, and so never asks this page's guard.
    void this.#router.navigate('/');
    this.#auth.signOut();
  };

  override render() {
    const { username, email, image, bio } = this.watch(this.#session);
    const { status, error } = this.watch(this.#save.results);
    return html`<div class="container narrow">
      <form class="panel form" novalidate @submit=${onSubmit((fields) => this.#save.run(fields))}>
        <h1>Your settings</h1>
        ${field('Username', 'username', { value: username, autocomplete: 'nickname' })}
        ${field('Picture', 'image', { value: image, type: 'url', placeholder: 'The address of an image' })}
        ${field('Bio', 'bio', { value: bio, rows: 3 })}
        ${field('Email', 'email', { value: email, type: 'email', autocomplete: 'email' })}
        ${field('New password', 'password', { type: 'password', autocomplete: 'new-password', placeholder: 'Leave empty to keep yours' })}
        ${errorList(error)}
        <button type="submit" class="btn btn-primary large" aria-disabled=${status === 'running'}>
          Update Settings
        </button>
        <button type="button" class="btn btn-outline-danger large" @click=${this.#signOut}>
          Or click here to logout
        </button>
      </form>
    </div>`;
  }
}
