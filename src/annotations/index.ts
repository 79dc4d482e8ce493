export { type BindingsOfOptions, bindingsOf } from './declarations.js';
export {
  type BindingDecorator,
  type InjectableOptions,
  injectable,
  lazySingleton,
  singleton,
} from './injectable.js';
export { type AsyncOptions, disposeMethod, factoryMethod, postConstruct } from './methods.js';
export { type PageOptions, type RouteModuleOptions, page, routeModule, routeOf, routesOf } from './routes.js';
