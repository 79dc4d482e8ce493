export { type BindingsOfOptions, bindingsOf } from './declarations.js';
export type { AnyClass as AnnotatedClass } from './decoration.js';
export {
  type Annotation as BindingAnnotation,
  type BindingDecorator,
  type InjectableOptions,
  type Static as StaticMemberContext,
  injectable,
  lazySingleton,
  singleton,
} from './injectable.js';
export {
  type AsyncMethodDecorator as AsyncMemberDecorator,
  type AsyncOptions,
  type Method as AnnotatedMethod,
  type MethodDecorator as MemberDecorator,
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
