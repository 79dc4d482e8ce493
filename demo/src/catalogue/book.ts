import type { Motif } from './motifs.js';

export interface Book {
  readonly id: string;
  readonly title: string;
  readonly author: string;
  readonly year: number;
  readonly genre: string;
  /** In pence. */
  readonly price: number;
  readonly cover: {
    readonly motif: Motif;
    readonly paper: string;
    readonly ink: string;
    readonly accent: string;
  };
}

/** What only a book's own page needs, and fetches. */
export interface BookDetails {
  readonly blurb: string;
  readonly opening: string;
  readonly pages: number;
}
