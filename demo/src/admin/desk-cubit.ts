import { Cubit, inject } from 'scopeway';
import { Command } from 'scopeway/commands';
import { OrderStore } from '../orders/order-store.js';
import type { Order } from '../orders/order.js';

/** Every customer's orders, as the staff see them. */
export class DeskCubit extends Cubit<readonly Order[]> {
  #store = inject(OrderStore);

  readonly markSent = Command.createAsync(
    async (order: Order) => {
      await this.#store.save({ ...order, status: 'sent' });
      await this.load();
    },
    { name: 'mark as sent' },
  );

  constructor() {
    super([]);
  }

  async load() {
    this.emit(await this.#store.all());
  }
}
