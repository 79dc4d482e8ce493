import { Command } from 'scopeway/commands';
import { Cubit, inject } from 'scopeway/core';
import { Changes } from '../api/changes.js';
import type { Article, Draft } from '../api/types.js';

/** The article being written. It lives as long as the editor's route. */
export class DraftCubit extends Cubit<Draft> {
  #changes = inject(Changes);
  #saved: Draft;
  readonly slug: string | undefined;

  readonly publish = Command.createAsync(async () => {
    const draft = this.state;
    const article = await this.#changes.publish(draft, this.slug);
    this.#saved = draft;
    return article;
  });

  constructor(original?: Article) {
    const { title = '', description = '', body = '', tagList = [] } = original ?? {};
    super({ title, description, body, tagList });
    this.#saved = this.state;
    this.slug = original?.slug;
  }

  get isDirty() {
    return JSON.stringify(this.state) !== JSON.stringify(this.#saved);
  }

  edit(change: Partial<Draft>) {
    this.emit({ ...this.state, ...change });
  }

  /** Takes one tag, or several with commas between them. */
  addTags(text: string) {
    const added = text.split(',').flatMap((tag) => tag.trim() || []);
    this.edit({ tagList: [...new Set([...this.state.tagList, ...added])] });
  }

  removeTag(tag: string) {
    this.edit({ tagList: this.state.tagList.filter((each) => each !== tag) });
  }
}
