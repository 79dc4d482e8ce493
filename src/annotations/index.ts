export { type BindingsOfOptions, bindingsOf } from './declarations.js';
export type { AnyClass } from './decoration.js';
export {
  type Annotation,
  type BindingDecorator,
  type InjectableOptions,
  type Static,
  injectable,
  lazySingleton,
  singleton,
} from './injectable.js';
export {
  type AsyncMethodDecorator,
  type AsyncOptions,
  type Method,
  type MethodDecorator,
  disposeMethod,
  factoryMethod,
  postConstruct,
} from './methods.js';
export {
  type PageOptions,
  type RouteDecorator,
  type RouteModuleOptions,
  page,
  routeModule,
  routeOf,
  routesOf,
} from './routes.js';
