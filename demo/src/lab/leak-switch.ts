import { Cubit, observeBlocs } from 'scopeway';
import { BookCubit } from '../catalogue/book-cubit.js';

/** A deliberate mistake, for the inspector to find: while it is on, it holds on to every book page's cubit. */
export class LeakSwitch extends Cubit<boolean> {
  #hoard = new Set<BookCubit>();

  constructor() {
    super(false);
    observeBlocs({
      onClose: (bloc) => {
        if (this.state && bloc instanceof BookCubit) this.#hoard.add(bloc);
      },
    });
  }

  toggle() {
    this.#hoard.clear();
    this.emit(!this.state);
  }
}
