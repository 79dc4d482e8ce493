import { html } from 'lit';
import { Router, inject } from 'scopeway/core';
import { errorList, field, fieldsOf, onSubmit } from '../ui/forms.js';
import { LightElement } from '../ui/light-element.js';
import { DraftCubit } from './draft-cubit.js';

export class EditorPage extends LightElement {
  #draft = inject(DraftCubit);
  #router = inject(Router);

  onInit() {
    this.listen(this.#draft.publish, (article) => {
      if (article) void this.#router.navigate('/article/:slug', { params: { slug: article.slug } });
    });
  }

  #edit = ({ currentTarget }: { currentTarget: HTMLFormElement }) =>
    this.#draft.edit(fieldsOf(currentTarget));

  /** Also run on publishing, so that a tag that was typed but not entered is not lost. */
  #takeTags() {
    const input = this.querySelector<HTMLInputElement>('#tags');
    if (!input) return;
    this.#draft.addTags(input.value);
    input.value = '';
  }

  #onTagKey = (event: KeyboardEvent) => {
    if (event.key !== 'Enter' || event.isComposing) return;
    event.preventDefault();
    this.#takeTags();
  };

  #publish = onSubmit(() => {
    this.#takeTags();
    this.#draft.publish.run();
  });

  override render() {
    const { title, description, body, tagList } = this.watch(this.#draft);
    const { status, error } = this.watch(this.#draft.publish.results);
    return html`<div class="container reading">
      <form class="panel form" @input=${this.#edit} @submit=${this.#publish}>
        <h1>${this.#draft.slug ? 'Edit article' : 'New article'}</h1>
        ${field('Title', 'title', { value: title })}
        ${field('Summary', 'description', { value: description, placeholder: 'What is it about?' })}
        ${field('Text', 'body', { value: body, rows: 12, placeholder: 'Markdown works here.' })}
        <label class="field"
          >Tags <input id="tags" placeholder="Enter tags" @keydown=${this.#onTagKey}
        /></label>
        <div class="tag-list">
          ${tagList.map(
            (tag) =>
              html`<button
                type="button"
                class="tag-default tag-pill"
                aria-label="Remove the tag ${tag}"
                @click=${() => this.#draft.removeTag(tag)}
              >
                ${tag} ×
              </button>`,
          )}
        </div>
        ${errorList(error)}
        <button type="submit" class="btn btn-primary large" aria-disabled=${status === 'running'}>
          Publish Article
        </button>
      </form>
    </div>`;
  }
}
