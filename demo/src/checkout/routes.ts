import { type Guard, type LeaveContext, type Route, inject, redirect } from 'scopeway';
import { signedIn } from '../account/guards.js';
import { CartCubit } from '../cart/cart-cubit.js';
import { pageTitle } from '../ui/format.js';
import { AddressStep } from './address-step.js';
import { CheckoutCubit } from './checkout-cubit.js';
import { CheckoutModule } from './checkout-module.js';
import { DeliveryStep } from './delivery-step.js';
import { ReviewStep } from './review-step.js';

const hasBooks: Guard = () => inject(CartCubit).state.lines.length > 0 || redirect('/shop/cart');

const hasAddress: Guard = () => inject(CheckoutCubit).hasAddress || redirect('/shop/checkout/address');

/** The steps share the module's scope, so the draft outlives each of them and ends with the checkout. */
export const checkoutRoute: Route = {
  path: 'checkout',
  component: CheckoutModule,
  ssr: false,
  canActivate: [hasBooks, signedIn],
  canDeactivate: ({ element, signal }: LeaveContext<CheckoutModule>) =>
    !inject(CheckoutCubit).hasUnsavedWork || element.confirmLeaving(signal),
  // For a reload or a closed tab, where only the browser can ask.
  hasUnsavedWork: () => inject(CheckoutCubit).hasUnsavedWork,
  children: [
    { path: '', redirectTo: 'address' },
    { path: 'address', component: AddressStep, title: pageTitle('Checkout: address') },
    {
      path: 'delivery',
      component: DeliveryStep,
      canActivate: hasAddress,
      title: pageTitle('Checkout: delivery'),
    },
    { path: 'review', component: ReviewStep, canActivate: hasAddress, title: pageTitle('Checkout: review') },
  ],
};
