const pounds = new Intl.NumberFormat('en-GB', { style: 'currency', currency: 'GBP' });
const dates = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long' });

/** Every amount in the app is a whole number of pence. */
export const formatPrice = (pence: number) => pounds.format(pence / 100);

export const formatCharge = (pence: number) => (pence ? formatPrice(pence) : 'Free');

export const formatDate = (time: number) => dates.format(time);

export const formatBooks = (count: number) => `${count}\u00a0${count === 1 ? 'book' : 'books'}`;

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

const SITE = ' · Dogear Books';

export const pageTitle = (title: string) => title + SITE;

export const bareTitle = (title: string) => title.replace(SITE, '');
