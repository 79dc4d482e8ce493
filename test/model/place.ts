/** What the laws know about a route. It is the `place` in the route's `data`. */
export interface Place {
  readonly pattern: string;
  /** From the app, which stands above every route, down to this one. */
  readonly chain: Place[];
  readonly guards: string[];
  /** Its resolvers, and those below, run again when the query's `page` changes. */
  followsPage?: boolean;
  isModule?: boolean;
  isRemoved?: boolean;
}

/** Of an entered route. A not-found page has none. */
export const placeOf = ({ route }): Place | undefined => route.data?.place;

/** Whether it has been removed, itself or with a module above it. */
export const isGone = ({ chain }: Place) => chain.some(({ isRemoved }) => isRemoved);
