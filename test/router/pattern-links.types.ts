import { createRouter } from 'scopeway';

// A route with a group in its first segment lets any path pass, so these have a table of their own.
const grouped = createRouter({
  routes: [
    { path: '/report{-:year}?.pdf' },
    { path: '/archive{/:year(\\d{4})/all}?' },
    { path: '/v{:major}x' },
  ],
});
const router = createRouter({
  routes: [
    { path: '/list/:page?/items' },
    { path: '/tags/:tag?' },
    { path: '/mail/:user@:host' },
    { path: '/size/:unit((?:px|em))/:value([^\\/]+)?' },
    { path: '/dates/:day(\\d/\\d)' },
    { path: '/files/:path*.zip' },
    { path: '/items/:id' },
  ],
});
declare const text: string;

grouped.href('/report{-:year}?.pdf');
grouped.href('/report{-:year}?.pdf', { params: { year: 2026 } });
grouped.href('/archive{/:year(\\d{4})/all}?', { params: {} });
router.href('/list/:page?/items?sort=name', { params: {} });
router.href('/tags/:tag??sort=name', { params: {} });
router.href('/tags{/:tag}?#top', { params: {} });
router.href('/mail/:user@:host', { params: { user: 'ada', host: 'example.com' } });
router.href('/size/:unit((?:px|em))/:value([^\\/]+)?', { params: { unit: 'px' } });
router.href('/dates/1/2');
router.href('/files/:path*.zip', { params: {} });
router.href('/items/:id?next=:other', { params: { id: 1 } });
router.href('/items/:30');
router.href('/items/\\:id');
router.href(`/items/:id?q=${text}`, { params: { id: 1 } });
router.href(`/mail/${text}:${text}`);

// @ts-expect-error -- the question mark starts the query
router.href('/items/:id?edit', { params: {} });
// @ts-expect-error -- so it does before a key
router.href('/tags{/:tag}?sort=name', { params: {} });
// @ts-expect-error -- the group is not optional
grouped.href('/v{:major}x', { params: {} });
// @ts-expect-error -- `host` is missing
router.href('/mail/:user@:host', { params: { user: 'ada' } });
// @ts-expect-error -- the question mark is inside the expression
router.href('/size/:unit((?:px|em))', { params: {} });
// @ts-expect-error -- no such path
router.href('/list/:page?/item?sort=name', { params: {} });
