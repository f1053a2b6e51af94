import type { Call } from "./exchange.ts";

/** The part of a function's or edge function's `config` export that says where it runs. */
export interface RouteConfig {
  path?: string | string[];
  excludedPath?: string | string[];
  method?: string | string[];
}

export type Route = (call: Call) => boolean;

const UNSUPPORTED = ["pattern", "excludedPattern", "header", "cache"];

function patterns(paths: string | string[] = []): URLPattern[] {
  return [paths].flat().map((pathname) => new URLPattern({ pathname }));
}

export function compileRoute(config: RouteConfig): Route {
  const unsupported = UNSUPPORTED.find((option) => option in config);
  if (unsupported) throw new Error(`The local host does not know the option "${unsupported}".`);
  const included = patterns(config.path);
  const excluded = patterns(config.excludedPath);
  const methods = [config.method ?? []].flat();
  return ({ method, url: { pathname } }) =>
    (methods.length === 0 || methods.includes(method)) &&
    included.some((pattern) => pattern.test({ pathname })) &&
    !excluded.some((pattern) => pattern.test({ pathname }));
}
