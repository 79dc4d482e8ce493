import { html, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { Command } from 'scopeway/commands';
import { ActivatedRoute, inject, requireParam, routeLink } from 'scopeway/core';
import type { Fields } from '../api/api.js';
import { Changes } from '../api/changes.js';
import { comments } from '../api/queries.js';
import type { Comment, User } from '../api/types.js';
import { Session } from '../auth/session.js';
import { errorList, onSubmit } from '../ui/forms.js';
import { LightElement } from '../ui/light-element.js';
import { avatar, byline } from '../ui/parts.js';
import { whenLoaded } from '../ui/views.js';

/** The article's route binds this, so the commands are for that article and end when it is left. */
export class CommentCommands {
  #changes = inject(Changes);
  #slug = requireParam(inject(ActivatedRoute), 'slug');

  post = Command.createAsync((fields: Fields) => this.#changes.addComment(this.#slug, fields));
  remove = Command.createAsync((id: number) => this.#changes.deleteComment(this.#slug, id));
}

/** An element inside a page: it is not made by a route, so it uses `get` where a page uses `inject`. */
class CommentSection extends LightElement {
  override render() {
    const { url, resolved } = this.watch(ActivatedRoute);
    const user = this.watch(Session, { optional: true });
    const query = { next: url };
    const newestFirst = (all: Comment[]) => all.toSorted((a, b) => b.createdAt.localeCompare(a.createdAt));
    return html`<section class="comments" aria-labelledby="comments">
      <h2 id="comments">Comments</h2>
      ${
        user
          ? this.#form(user)
          : html`<p>
              <a ${routeLink('/login', { query })}>Sign in</a> or
              <a ${routeLink('/register', { query })}>sign up</a> to add one.
            </p>`
      }
      ${whenLoaded(
        this.watch(resolved(comments)),
        'comments',
        () => this.get(ActivatedRoute).reload(),
        (all) =>
          repeat(
            newestFirst(all),
            ({ id }) => id,
            (comment) => this.#comment(comment, user),
          ),
      )}
    </section>`;
  }

  #form(user: User) {
    const { post } = this.get(CommentCommands);
    const { status, error } = this.watch(post.results);
    this.listen(post.results, ({ status }) => status === 'success' && this.querySelector('form')?.reset());
    return html`<form class="card comment-form" @submit=${onSubmit((fields) => post.run(fields))}>
      ${errorList(error)}
      <textarea
        name="body"
        rows="3"
        aria-label="Your comment"
        placeholder="Write a comment..."
        ?readonly=${status === 'running'}
      ></textarea>
      <div class="card-footer">
        ${avatar(user, 'comment-author-img')}
        <button class="btn btn-primary" aria-disabled=${status === 'running'}>Post Comment</button>
      </div>
    </form>`;
  }

  #comment(comment: Comment, user: User | undefined) {
    const { remove } = this.get(CommentCommands);
    const { status, param, error } = this.watch(remove.results);
    return html`<div class="card">
      ${param === comment.id ? errorList(error) : nothing}
      <div class="card-block"><p>${comment.body}</p></div>
      <div class="card-footer">
        ${byline(comment, 'comment-author-img')}
        ${
          comment.author.username === user?.username
            ? html`<span class="mod-options">
                <button
                  class="btn quiet"
                  aria-label="Delete comment"
                  aria-disabled=${status === 'running'}
                  @click=${() => remove.run(comment.id)}
                >
                  <i class="icon bin ion-trash-a"></i>
                </button>
              </span>`
            : nothing
        }
      </div>
    </div>`;
  }
}

customElements.define('comment-section', CommentSection);
