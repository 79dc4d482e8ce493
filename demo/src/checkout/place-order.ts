import { inject } from 'scopeway';
import { Command, RetryableCommand, exponentialBackoff } from 'scopeway/commands';
import { NetworkError } from '../network/network.js';
import type { Order } from '../orders/order.js';
import { CheckoutCubit } from './checkout-cubit.js';

export const MAX_ATTEMPTS = 3;

/** Submits the draft, and again after a network error. Leaving the checkout aborts the request or the wait. */
export class PlaceOrder extends RetryableCommand<void, Order, Order | undefined> {
  constructor() {
    const checkout = inject(CheckoutCubit);
    const submit = Command.createAsync((_: void, { signal }) => checkout.submit(signal), {
      name: 'place order',
    });
    super(submit, {
      maxAttempts: MAX_ATTEMPTS,
      shouldRetry: (error) => error instanceof NetworkError,
      onRetry: exponentialBackoff({ delay: 600 }),
    });
  }
}
