import { html, nothing } from 'lit';
import type { Fields } from '../api/api.js';
import { ApiError } from '../api/http.js';

export function fieldsOf(form: HTMLFormElement): Fields {
  const entries = [...new FormData(form)];
  return Object.fromEntries(
    entries.flatMap(([name, value]) => (typeof value === 'string' ? [[name, value]] : [])),
  );
}

/** A `submit` listener that hands over the form's text. */
export const onSubmit =
  (handle: (fields: Fields, form: HTMLFormElement) => unknown) =>
  (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    handle(fieldsOf(event.currentTarget), event.currentTarget);
  };

interface FieldOptions {
  value?: string | null;
  type?: string;
  autocomplete?: string;
  placeholder?: string;
  /** Makes it a text area. */
  rows?: number;
}

export function field(label: string, name: string, options: FieldOptions = {}) {
  const { value, type = 'text', autocomplete = 'off', placeholder = nothing, rows } = options;
  return html`<label class="field">
    ${label}
    ${
      rows
        ? html`<textarea
            name=${name}
            rows=${rows}
            placeholder=${placeholder}
            .defaultValue=${value ?? ''}
          ></textarea>`
        : html`<input
            name=${name}
            type=${type}
            autocomplete=${autocomplete}
            placeholder=${placeholder}
            value=${value ?? ''}
          />`
    }
  </label>`;
}

export const messagesOf = (error: unknown) =>
  error instanceof ApiError ? error.messages : ['Something went wrong. Try again, or reload the page.'];

export const errorList = (error: unknown) =>
  error === undefined
    ? nothing
    : html`<div role="alert">
        <ul class="error-messages">
          ${messagesOf(error).map((message) => html`<li>${message}</li>`)}
        </ul>
      </div>`;
